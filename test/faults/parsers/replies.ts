import { ChainClient } from '../../../main/postchain/client.ts';
import { decodeGtv, encodeGtv } from '../../../main/postchain/index.ts';
import { toSettings } from '../../../main/postchain/settings.ts';
import { readStructure } from '../../../main/postchain/structure.ts';
import { Rpc } from '../../../main/relay/client/rpc.ts';
import { verifyHeader } from '../../../main/relay/comet/verify.ts';
import { openTokens } from '../../../main/tokens/library.ts';
import { toHex } from '../../../shared/bytes.ts';
import { meddling, newUser, record, startServer } from '../../main/relay/users.ts';
import { ALICE, keyOf } from '../../support/recorded-chain.ts';
import { cometReply } from '../../support/recordings.ts';
import { recordedAnswer } from '../../support/structures.ts';
import { exchangesIn, oneOfEach, restReply } from './seeds.ts';

/** No request leaves the process: each `fetch` here makes up its reply. */
const NODE = 'http://node.invalid';
const MOST_REQUESTS = 500;

const clientOf = (fetch) =>
  new ChainClient({ chainRid: ALICE, nodeUrls: [NODE], fetch, attemptsPerEndpoint: 1 });
const answering =
  (body, status = 200) =>
  async () =>
    new Response(body, { status });

/** Each seed is a recorded answer that one of the `readings` asks for. The other answers stay as they were. */
async function tokenReplies(folder, library, readings) {
  const nameIn = (body) => decodeGtv(body)[0];
  const isLastPage = ({ response }) => !decodeGtv(response)?.next_cursor;
  const answers = new Map(
    exchangesIn(folder)
      .filter(({ path, status }) => path.startsWith('/query_gtv/') && status === 200)
      .filter((exchange) => exchange.response.length < 6000 && isLastPage(exchange))
      .toSorted((a, b) => a.response.length - b.response.length)
      .map(({ request, response }) => [nameIn(request), response]),
  );
  async function run(reading, changed) {
    const asked = [];
    const fetch = async (_, { body }) => {
      const name = body instanceof Uint8Array ? nameIn(body) : '';
      const answer = asked.push(name) < MOST_REQUESTS && (changed[name] ?? answers.get(name));
      return answer ? new Response(answer) : Response.json({ error: 'Unknown query' }, { status: 400 });
    };
    const ending = await Promise.try(() => reading(openTokens(clientOf(fetch), library))).then(
      () => ({ asked }),
      (error) => ({ asked, error }),
    );
    return asked.length < MOST_REQUESTS ? ending : { asked, error: new Error('It asks without end.') };
  }
  const pairs = [];
  for (const reading of readings) {
    const { asked } = await run(reading, {});
    pairs.push(...[...new Set(asked)].filter((name) => answers.has(name)).map((name) => ({ reading, name })));
  }
  return {
    seeds: pairs.map(({ name }) => answers.get(name)),
    async read(body, index) {
      const { error } = await run(pairs[index].reading, { [pairs[index].name]: body });
      if (error) throw error;
    },
    share: 2,
  };
}

const READINGS = [
  (tokens) => tokens.accountsOf(keyOf('alice')),
  (tokens) => tokens.balances(ALICE),
  (tokens) => tokens.descriptors(ALICE),
  (tokens) => Array.fromAsync(tokens.history(ALICE, 0)),
  (tokens) => tokens.asset(ALICE),
  (tokens) => tokens.info?.(),
  (tokens) => tokens.catalogue?.all(),
  (tokens) => tokens.access.terms(),
  (tokens) => tokens.access.points(ALICE, 0),
  (tokens) => tokens.access.authHandlers(),
  (tokens) => tokens.registrar.openings(),
  (tokens) => tokens.crossChain?.pendingOf(ALICE),
  (tokens) => tokens.unclaimed?.delays(),
];

/** The parsers of what nodes and relays answer. */
export const REPLIES = {
  "a node's REST replies"() {
    const { txRID, txData } = restReply('transaction info');
    const routes = [
      [/^\/tx\/\w+\/\w+\/status/, (client) => client.status(txRID)],
      [/confirmationProof$/, (client) => client.confirmationProof(txRID)],
      [/^\/transactions\/\w+\/count/, (client) => client.transactionCount()],
      [/^\/transactions\/\w+\/\w{64}/, (client) => client.transactionInfo(txRID)],
      [/^\/transactions\/\w+\?/, (client) => client.transactions()],
      [/^\/blocks\/\w+\/height/, (client) => client.blockAt(0)],
      [/^\/blocks\/\w+\?/, (client) => client.blocks()],
      [/^\/config\/\w+$/, (client) => client.configuration()],
      [/^\/tx\/\w+$/, (client) => client.post(Buffer.from(txData, 'hex'))],
      [/^\/query_gtv/, (client) => client.query('any')],
    ];
    const cases = routes.flatMap(([route, ask]) => {
      const recorded = exchangesIn('rest').filter(({ path }) => route.test(path));
      const kinds = oneOfEach(
        recorded,
        ({ status, responseContentType }) => `${status} ${responseContentType}`,
      );
      return kinds.map((exchange) => ({ ...exchange, ask }));
    });
    return {
      seeds: cases.map(({ response }) => response),
      read: (body, index) => cases[index].ask(clientOf(answering(body, cases[index].status))),
    };
  },
  "FT4's answers": () => tokenReplies('ft4-1.1.0', { name: 'ft4', version: '1.1.0' }, READINGS),
  "FT3's answers": () => tokenReplies('ft3', { name: 'ft3', version: '3' }, READINGS),
  'the app structure': () => ({
    seeds: [encodeGtv(recordedAnswer('probe'))],
    read: (body) => readStructure(clientOf(answering(body))),
    share: 0.4,
  }),

  "CometBFT's replies"() {
    const { chain_id: chainId, validators } = cometReply('genesis').result.genesis;
    const relays = validators.map(({ pub_key, power }) => {
      return { key: toHex(Buffer.from(pub_key.value, 'base64')), power: Number(power) };
    });
    const cases = Object.entries({
      async commit(rpc) {
        const block = await rpc.commit(1);
        return block && verifyHeader(block, { chainId, relays });
      },
      status: (rpc) => rpc.status(),
      tx_prove: (rpc) => rpc.transaction(new Uint8Array(32)),
      tx_not_found: (rpc) => rpc.transaction(new Uint8Array(32)),
      block_results: (rpc) => rpc.results(1),
      broadcast_tx_sync_rejected: (rpc) => rpc.send(new Uint8Array(1)),
    });
    return {
      seeds: cases.map(([name]) => JSON.stringify(cometReply(name))),
      read: (body, index) =>
        cases[index][1](new Rpc({ name: 'A', url: NODE }, toSettings({ fetch: answering(body) }))),
    };
  },
  async "a relay's pages"() {
    const { set } = await startServer();
    const replies = new Map();
    const fetch = meddling(async ({ params }, pass) =>
      replies.set(params.path, await pass()).get(params.path),
    );
    const user = newUser(set, { fetch });
    await user.write([record('posts', 'a'), record('posts', 'b'), record('posts', 'c')]);
    await user.remove([record('posts', 'a')]);
    const seeds = [];
    const scopes = ['posts', 'delete_posts'];
    for (const scope of scopes) {
      await user.read(scope);
      seeds.push(Buffer.from(replies.get('records').result.response.value, 'base64'));
    }
    return {
      seeds,
      read(page, index) {
        replies.get('records').result.response.value = Buffer.from(page).toString('base64');
        const fetch = meddling(({ params }) => replies.get(params.path));
        return newUser(set, { seed: user.seed, fetch }).read(scopes[index]);
      },
      share: 0.4,
    };
  },
};
