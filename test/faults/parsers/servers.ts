import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { Request } from 'cosmjs-types/tendermint/abci/types';
import { onTestFinished } from 'vitest';
import { decodeGtv, encodeGtv } from '../../../main/postchain/index.ts';
import { withLength } from '../../../main/relay/comet/protobuf.ts';
import { serveAbci } from '../../../main/relay/server/abci.ts';
import { Application } from '../../../main/relay/server/application.ts';
import { Database } from '../../../main/relay/server/database.ts';
import { contract } from '../../../shared/contract/index.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { meddling, newUser, record, startServer } from '../../main/relay/users.ts';
import { bridgedWallet, pairedApp, payment } from '../../support/bridge.ts';
import { keyOf } from '../../support/recorded-chain.ts';
import { recordedDapp, testSandbox } from '../../support/sandbox.ts';
import { inputFor } from './inputs.ts';
import { exchangesIn, oneOfEach } from './seeds.ts';

/** These would open a port, wait for a browser, or take away the keys and the chain that the other calls need. */
const SCHEMA_ONLY =
  /^(bridge\.configure|browser\.connect|vault\.(setPass|recover|lock)|keys\.remove|accounts\.forget|settings\.update|networks\.(setEnabled|update|remove|reset))/;

/** The path is only ever a path: the host and the port are those of the test's own server. */
async function post(url, path, body, type = 'application/json') {
  const sent = request(url, { method: 'POST', path, headers: { 'content-type': type } });
  const [response] = await once(sent.end(body), 'response');
  return { status: response.statusCode, words: await text(response) };
}

/** A server's refusal counts as a named error, and its own fault as a crash. */
function verdict({ isFault, isRefusal, words }) {
  if (isFault) throw new Error(words);
  if (isRefusal) throw new LatchkeyError(words);
}

/** Whatever address an input names, this wallet reaches its own sandbox and nothing else. */
async function confinedWallet() {
  const wallet = await bridgedWallet();
  wallet.intercept = (url, _, pass) =>
    url.startsWith(`${wallet.nodeUrl}/`) ? pass() : Promise.resolve(new Response('', { status: 403 }));
  return wallet;
}

/** The parsers behind a port or a channel, with the handlers that get what they let through. */
export const SERVERS = {
  async "the window's calls"() {
    const wallet = await confinedWallet();
    const names = Object.keys(contract);
    return {
      seeds: names.map((name) => inputFor(contract[name].input, wallet)),
      read: (input, index) =>
        SCHEMA_ONLY.test(names[index])
          ? contract[names[index]].input.safeParse(input)
          : wallet.call(names[index], input),
      share: 3,
    };
  },

  async "the bridge's requests"() {
    const wallet = await confinedWallet();
    const app = await pairedApp(wallet, { origin: null, mayBroadcast: true, mayRead: true });
    const transaction = await payment(wallet, 5n);
    const { chain, operations } = transaction;
    const seeds = [
      { kind: 'sign', transaction, signer: wallet.key, timeout: 60 },
      { kind: 'send', transaction },
      { kind: 'command', command: { name: 'send', id: 'a', amount: '1.5', asset: 'PLAY', to: wallet.shop } },
      {
        kind: 'command',
        command: { name: 'tx', id: 'b', operation: 'ft4.burn', args: [wallet.asset.id, '5'] },
      },
      { kind: 'evm-sign', chain, signer: wallet.key, operations, counter: 0 },
      { kind: 'login', chain, account: wallet.from.accountId, key: keyOf('bob'), flags: ['T'], minutes: 5 },
      { kind: 'broadcast', records: [{ scope: 'posts', data: '00FF', public: true }] },
    ];
    async function read(body) {
      let ticket = await app.begin(body);
      while (!ticket.error) {
        if (ticket.state === 'done') return;
        const [waiting] = await wallet.call('approvals.inbox');
        if (waiting) return wallet.call('approvals.reject', { requestId: waiting.requestId });
        ticket = (await app.call('GET', `requests/${ticket.id}`)).body;
      }
      verdict({ isFault: ticket.error.code === 'internal', isRefusal: true, words: ticket.error.message });
    }
    return { seeds: seeds.map((each) => JSON.stringify(each)), read, share: 0.4 };
  },

  async "the sandbox's REST bodies"() {
    const { url } = await testSandbox({ chains: [recordedDapp('ft4'), recordedDapp('probe')] });
    const posts = [...exchangesIn('ft4-1.1.0'), ...exchangesIn('rest')].filter(
      ({ method, status, path }) => method === 'POST' && status === 200 && /^\/(tx|query)/.test(path),
    );
    const kindOf = ({ path, requestContentType: type, request }) =>
      path.startsWith('/query_gtv') ? decodeGtv(request)[0] : path + type;
    const cases = oneOfEach(posts, kindOf);
    async function read(body, index) {
      const { status, words } = await post(url, cases[index].path, body, cases[index].requestContentType);
      // A real node answers 500 to a transaction that does not even begin as GTV.
      verdict({
        isFault: status >= 500 && !words.includes('Not valid GTV'),
        isRefusal: status >= 400,
        words,
      });
    }
    return { seeds: cases.map((each) => each.request), read, share: 2 };
  },

  async "the built-in relay's RPC"() {
    const { set } = await startServer();
    const calls = [];
    const user = newUser(set, { fetch: meddling((call, pass) => calls.push(call) && pass()) });
    await user.write([record('posts', 'a')]);
    await user.read('posts');
    async function read(body) {
      const { error } = JSON.parse((await post(set.relays[0].url, '/', body)).words);
      verdict({ isFault: /unexpected/.test(error?.data), isRefusal: error, words: error?.data });
    }
    return {
      seeds: oneOfEach(calls, ({ method, params }) => method + params.path).map((call) =>
        JSON.stringify(call),
      ),
      read,
    };
  },

  async 'ABCI frames'() {
    const app = new Application(new Database(), { now: Date.now, report: console.error });
    app.initChain('mx', {});
    const failures = [];
    const server = await serveAbci(app, 0, (error) => failures.push(error));
    onTestFinished(server.close);
    const user = newUser({ chainId: 'mx' });
    const tx = await user.sign(1, [record('posts', 'a')]);
    const block = { txs: [tx], time: { seconds: 1n }, height: 1n, maxTxBytes: 9999n };
    const messages = [
      [{ info: {} }, { echo: { message: 'hello' } }],
      [{ initChain: { chainId: 'mx', appStateBytes: Buffer.from('{"quotas":{"owners":5}}') } }],
      [{ checkTx: { tx } }, { query: { path: 'account', data: encodeGtv({ address: user.address }) } }],
      [{ prepareProposal: block }, { processProposal: block }],
      [{ finalizeBlock: block }, { commit: {} }],
    ];
    const framed = (message) => withLength(Request.encode(Request.fromPartial(message)).finish());
    async function read(bytes) {
      const socket = connect(server.port, '127.0.0.1').on('error', () => {});
      await new Promise((closed) => socket.resume().end(bytes).on('close', closed));
      for (const failure of failures.splice(0)) throw failure;
    }
    return { seeds: messages.map((run) => Buffer.concat([...run, { flush: {} }].map(framed))), read };
  },
};
