// Opening an account, against what real nodes answered.
import { expect, test } from 'vitest';
import { ChainClient } from '../../../main/postchain/client.ts';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { decodeTransaction, encodeTransaction } from '../../../main/postchain/transaction.ts';
import { review } from '../../../main/review/review.ts';
import { askChain } from '../../../main/signing/facts.ts';
import { Ft4 } from '../../../main/tokens/ft4/ft4.ts';
import { findOpening, openingsIn } from '../../../main/tokens/ft4/opening.ts';
import { descriptorArguments } from '../../../main/tokens/ft4/strategies.ts';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { ALICE, notOffered } from '../../support/recorded-chain.ts';
import { plansOn } from '../../support/recorded-plans.ts';
import { recording } from '../../support/recordings.ts';

/** A node that gives a recording's first answer to each query, has no other query, and shows no configuration. */
function recorded(name) {
  const exchanges = recording(`more/${name}`).filter(({ requestBodyHex }) => requestBodyHex);
  const queries = exchanges.filter(({ path }) => path.startsWith('/query_gtv/'));
  const rid = queries[0].path.slice(-64);
  const answerTo = (question) =>
    queries.find(({ requestBodyHex }) => requestBodyHex.toUpperCase() === toHex(encodeGtv(question)));
  async function fetch(_, { body }) {
    if (!body) return new Response(null, { status: 404 });
    const question = decodeGtv(body);
    const found = answerTo(question);
    // The economy chain's one asset was recorded only as part of a list.
    if (!found && question[0] === 'ft4.get_asset_by_id') {
      const list = answerTo(['ft4.get_all_assets', { page_cursor: null, page_size: 10 }]);
      return new Response(encodeGtv(decodeGtv(fromHex(list.responseBodyHex)).data[0]));
    }
    return found ? new Response(fromHex(found.responseBodyHex), { status: found.status }) : notOffered();
  }
  const client = new ChainClient({ chainRid: rid, nodeUrls: ['http://127.0.0.1'], fetch });
  const transactions = exchanges
    .filter(({ path }) => path.startsWith('/tx/'))
    .map(({ step, requestBodyHex }) => ({
      step,
      bytes: fromHex(requestBodyHex),
      ...decodeTransaction(fromHex(requestBodyHex)),
    }));
  return { rid, hashVersion: 1, client, tokens: new Ft4(client), transactions };
}

test("the economy chain's free way is for bridges alone, and an ordinary deposit can only pay the fee", async () => {
  const { registrar } = recorded('staking').tokens;
  expect(await registrar.options()).toMatchObject({
    open: false,
    deposits: [
      {
        kind: 'deposit',
        parties: { chains: [expect.stringMatching(/^4EED8C21/), expect.stringMatching(/^BB3B3F34/)] },
      },
      { kind: 'fee', parties: null, choices: [{ least: 10_000_000n, price: 10_000_000n }] },
    ],
    strategies: [{ mount: 'ras_staking', parameters: [{ name: 'evm_address' }] }],
    // It has an operation `register_account`, which is its admin's.
    closings: [null],
  });
  expect((await registrar.deposits.waitingFor(ALICE)).claims).toMatchObject([
    { kind: 'fee', price: { amount: 10_000_000n, asset: { symbol: 'CHR' } } },
  ]);
});

test.for(['alice opens by fee', 'the EVM key opens by fee'])(
  '"%s" is planned byte for byte, and reviewed with its fee',
  async (step) => {
    const chain = recorded('staking');
    const { contextOf, expectAsRecorded } = plansOn(chain);
    const transaction = chain.transactions.find((each) => each.step === step);
    const strategy = transaction.operations.find(({ name }) => name === 'ft4.ras_transfer_fee');
    const [main] = descriptorArguments(strategy);
    const opening = { kind: 'fee', assetId: toHex(strategy.args[0]), main };
    expectAsRecorded(await chain.tokens.registrar.plan(opening, contextOf(main.signers)), transaction);

    // The recorded chain's CHR has another id than mainnet's.
    const { effects } = review(transaction, await askChain(transaction, chain));
    expect(effects).toMatchObject([
      { sentence: expect.stringMatching(/pay 10 CHR \(look-alike\) from its deposit as a fee$/) },
    ]);
  },
);

test('an operation that only looks like a registration, and that the node refused as one, is not offered', async () => {
  const { tokens, transactions } = recorded('dapp-subscription');
  expect(transactions.flatMap(({ operations }) => operations.map(({ name }) => name))).toContain(
    'create_user_mint_tokens',
  );
  expect(await tokens.registrar.options()).toMatchObject({
    deposits: [{ kind: 'subscription', choices: [{ least: 100n, price: 10n }] }],
    closings: [null],
    standalone: [],
  });
});

test("a stranger's transaction that cannot be read does not hide a registration in its block", async () => {
  const address = new Uint8Array(20).fill(1);
  const operations = [
    { name: 'ft4.evm_signatures', args: [[address], [[new Uint8Array(32), new Uint8Array(32), 27]]] },
    { name: 'ft4.ras_open', args: [[0, [['A', 'T'], address], null], null] },
    { name: 'ft4.register_account', args: [] },
  ];
  const data = encodeTransaction({ chainRid: '00'.repeat(32), operations, signers: [], signatures: [] });
  const transactions = [
    { rid: 'other', data: Uint8Array.of(0xff) },
    { rid: 'ours', data },
  ];
  const client = {
    query: async () => [{ created: 1 }],
    blocks: async () => [{ height: 6 }],
    blockAt: async (height) => ({ height, transactions }),
  };
  expect(await findOpening(client, openingsIn(operations)[0])).toMatchObject({ txRid: 'ours', height: 7 });
});
