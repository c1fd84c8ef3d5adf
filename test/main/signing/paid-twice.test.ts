import { describe, expect, test } from 'vitest';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { REQUEST_FILE } from '../../../shared/bridge.ts';
import { bridgedWallet, pairedApp, payment } from '../../support/bridge.ts';
import { HARBOUR, PRACTICE } from '../../support/cross-chain.ts';
import { isPost, payoutSteps } from '../../support/payouts.ts';
import { TOKEN, walletOn } from '../../support/travelling-wallet.ts';
import { practiceWallet, startWallet } from '../../support/wallet.ts';

const AMOUNT = 5_000_000n;
const REPEATS = ['both-may-land', 'proposed-before', 'paid-before', 'same-turn'];

const unreachable = () => Promise.reject(new TypeError('fetch failed'));
const refused = () => Response.json({ error: 'Not now' }, { status: 400 });
const gtv = (value) =>
  new Response(encodeGtv(value), { headers: { 'content-type': 'application/octet-stream' } });
const asks = (init, query) => Buffer.from(init.body ?? '').includes(query);

async function repeatsIn(wallet, request) {
  return (await wallet.reviewOf(request)).warnings.filter(({ code }) => REPEATS.includes(code));
}

/** The five ways to ask for one payment. `counter` is for those that can name the EVM counter to sign for. */
async function fiveWays(kind) {
  const wallet = await bridgedWallet({ kind });
  const { call, from, asset, chainRid } = wallet;
  const harbour = (await call('networks.list'))[0].chains.find(({ name }) => name === 'Harbour').rid;
  const bob = await wallet.newKey();
  const { accountId: to } = await wallet.register(chainRid, bob);
  await wallet.register(harbour, bob);
  const app = await pairedApp(wallet);
  const payouts = payoutSteps(wallet, from, asset.id);
  // Each has a nop of its own, so that no two are one transaction.
  const transactions = await Promise.all([0, 1, 2, 3].map(() => payment(wallet, AMOUNT, { to })));
  let others = 0;
  const ways = {
    Send: () => wallet.draft(AMOUNT, to),
    'payout row': async () => payouts.draft(await payouts.load(`${to},5\n${wallet.shop},${++others}`)),
    'cross-chain send': () =>
      call('payments.draft', { from, toChain: harbour, to, assetId: asset.id, amount: AMOUNT }),
    async 'handed back'(counter) {
      const transaction = transactions.pop();
      const { operations } = transaction;
      await app.begin(
        kind === 'evm'
          ? { kind: 'evm-sign', chain: chainRid, signer: wallet.key, operations, counter }
          : { kind: 'sign', transaction },
      );
      return { requestId: (await wallet.next()).requestId };
    },
    // Last, since a file that has been opened counts for what comes after it.
    async proposal(counter) {
      const text = JSON.stringify({ ...REQUEST_FILE, transaction: transactions.pop(), counter });
      const { id } = await call('proposals.open', { source: { text }, offline: false });
      return call('proposals.sign', { id });
    },
  };
  return { wallet, ways };
}

const WAYS = ['Send', 'payout row', 'cross-chain send', 'handed back', 'proposal'];
const isSentHere = (way) => WAYS.indexOf(way) < 3;
const dangerAfter = (first) => [`danger ${first === 'proposal' ? 'proposed-before' : 'both-may-land'}`];

/** Signs the first, and waits until the wallet has the node's answer to it. */
async function signFirst({ wallet, ways }, first, { onPost, state, counter = undefined }) {
  const request = await ways[first](counter);
  wallet.intercept = (url, init, pass) => (isPost(url, init) ? onPost() : pass());
  await wallet.approve(request);
  if (!isSentHere(first)) return;
  const states = async () => (await wallet.activity()).map(({ receipt }) => receipt?.progress.state);
  await expect.poll(states).toContain(state);
}

async function expectEachSecond({ wallet, ways }, expected, exceptions = {}) {
  const found = {};
  for (const second of WAYS) {
    const request = await ways[second]();
    found[second] = (await repeatsIn(wallet, request)).map(({ severity, code }) => `${severity} ${code}`);
    await wallet.call('approvals.reject', request);
  }
  expect(found).toEqual({ ...Object.fromEntries(WAYS.map((second) => [second, expected])), ...exceptions });
}

describe.each(WAYS)(
  'after a payment (%s) that can still land, the same in each of the five ways',
  (first) => {
    test('is a danger with a Chromia key', async () => {
      const setting = await fiveWays('chromia');
      const isHalted = first === 'payout row';
      await signFirst(setting, first, {
        onPost: isHalted ? refused : unreachable,
        state: isHalted ? 'rejected' : 'unknown',
      });
      await expectEachSecond(setting, dangerAfter(first));
    });

    test('is no danger on the same EVM counter, since only one can land', async () => {
      const setting = await fiveWays('evm');
      await signFirst(setting, first, { onPost: refused, state: 'rejected' });
      await expectEachSecond(setting, isSentHere(first) ? [] : ['caution same-turn']);
    });

    test('is a danger on another EVM counter', async () => {
      const setting = await fiveWays('evm');
      await signFirst(setting, first, { onPost: refused, state: 'rejected', counter: 1 });
      // The wallet's own drafts take the chain's counter. So that moves on, and no node can say by what.
      if (isSentHere(first)) {
        await setting.wallet.restart(() => {
          setting.wallet.intercept = (url, init, pass) => {
            if (url.endsWith('/status')) return unreachable();
            return asks(init, 'get_auth_descriptor_counter') ? gtv(1) : pass();
          };
        });
        setting.wallet.url = (await setting.wallet.call('bridge.status')).url;
      }
      // The sheet's second row takes the counter after the chain's, for which the first may be signed.
      const sheet = [...dangerAfter(first), ...(isSentHere(first) ? [] : ['caution same-turn'])];
      await expectEachSecond(setting, dangerAfter(first), { 'payout row': sheet });
    });
  },
);

test('a row that is still queued counts, and another amount or recipient does not', async () => {
  const wallet = await practiceWallet();
  const { load, sign, comesTo } = payoutSteps(wallet, wallet.from, wallet.asset.id);
  const id = await load([...Array(50).fill(`${wallet.shop},1`), `${wallet.shop},5`].join('\n'));
  const other = await wallet.register(wallet.chainRid, await wallet.newKey());
  wallet.intercept = (url, init, pass) => (isPost(url, init) ? unreachable() : pass());
  await sign(id);
  await comesTo(id, { sending: 50, queued: 1 });
  expect(await repeatsIn(wallet, await wallet.draft(AMOUNT))).toMatchObject([
    { severity: 'danger', message: expect.stringMatching(/row 51 of the payout “Pasted cells”/) },
  ]);
  expect(await repeatsIn(wallet, await wallet.draft(AMOUNT + 1n))).toEqual([]);
  expect(await repeatsIn(wallet, await wallet.draft(AMOUNT, other.accountId))).toEqual([]);
});

test('a payment that was confirmed minutes ago is a danger, even where the node’s history is behind', async () => {
  const wallet = await practiceWallet();
  await wallet.call('accounts.refresh');
  wallet.intercept = (_, init, pass) =>
    asks(init, 'get_transfer_history') ? gtv({ data: [], next_cursor: null }) : pass();
  await wallet.confirm(await wallet.draft(AMOUNT));
  expect(await repeatsIn(wallet, await wallet.draft(AMOUNT))).toMatchObject([
    { code: 'paid-before', severity: 'danger' },
  ]);
  wallet.intercept = undefined;
  wallet.clock.skip(11 * 60_000);
  expect(await repeatsIn(wallet, await wallet.draft(AMOUNT))).toEqual([]);
});

test('a transfer that has left its chain and not yet arrived counts, however long ago it left', async () => {
  const wallet = await walletOn([HARBOUR, PRACTICE]);
  await wallet.fund(HARBOUR);
  wallet.intercept = (url, init, pass) =>
    isPost(url, init) && url.endsWith(wallet.rid(PRACTICE)) ? refused() : pass();
  await wallet.confirm(await wallet.send(HARBOUR, PRACTICE, TOKEN));
  await wallet.transferIs('held up');
  wallet.skip(60 * 60_000);
  expect(await repeatsIn(wallet, await wallet.send(HARBOUR, PRACTICE, TOKEN))).toMatchObject([
    { severity: 'danger', message: expect.stringMatching(/on its way to another chain/) },
  ]);
});

test('an approval signs nothing if the history can no longer be read, and the new review says so', async () => {
  const wallet = await practiceWallet();
  const request = await wallet.draft(AMOUNT);
  wallet.intercept = (_, init, pass) => (asks(init, 'get_transfer_history') ? refused() : pass());
  await expect(wallet.approve(request)).rejects.toMatchObject({ name: 'ReviewAgainError' });
  expect((await wallet.reviewOf(request)).warnings).toContainEqual(
    expect.objectContaining({ code: 'history-unread', severity: 'danger' }),
  );
  await wallet.confirm(request);
});

describe('two computers with one phrase', () => {
  async function twoComputers() {
    const a = await practiceWallet();
    const b = await startWallet({ clock: a.clock });
    await b.call('vault.create', { passphrase: null });
    const [{ nodeUrls }] = await a.call('networks.list');
    await b.call('networks.addChain', { url: nodeUrls[0], chain: a.chainRid, name: 'Practice' });
    await b.call('keys.importPhrase', { phrase: a.words.join(' '), chrOnly: false });
    // B's own loop notices no block, so only what an approval reads for itself can tell it of A's payment.
    const pauseLoop = async () => {
      const last = Promise.withResolvers();
      b.intercept = async (_, init, pass) => {
        if (!asks(init, 'last_block_info')) return pass();
        last.resolve(await (await pass()).bytes());
        return new Response(await last.promise, { headers: { 'content-type': 'application/octet-stream' } });
      };
      await last.promise;
    };
    const balance = () => a.call('accounts.refresh').then(() => a.holdings(a.from));
    return { a, b, pauseLoop, balance };
  }

  test.each([
    ['for the first time', 0],
    ['as they did last month', 1],
  ])('pay a sheet once %s, when one pays while the other’s review is open', async (_, earlier) => {
    const { a, b, pauseLoop, balance } = await twoComputers();
    const [ours, theirs] = [a, b].map((wallet) => payoutSteps(wallet, a.from, a.asset.id));
    const sheet = `${a.shop},5\n${a.shop},7`;
    async function pay() {
      const id = await ours.load(sheet);
      await ours.sign(id);
      await ours.comesTo(id, { paid: 2 });
    }
    if (earlier) await pay();
    const request = await theirs.draft(await theirs.load(sheet));
    await pauseLoop();
    await pay();

    await expect(b.approve(request)).rejects.toMatchObject({ name: 'ReviewAgainError' });
    expect(await repeatsIn(b, request)).toMatchObject([
      { severity: 'danger', message: expect.stringMatching(/^Every row was paid before/) },
    ]);
    expect(await balance()).toEqual([earlier ? 976_000_000n : 988_000_000n]);
  });

  test('are told of the other’s move to their own account on another chain', async () => {
    const { a, b, pauseLoop } = await twoComputers();
    const harbour = (await a.call('networks.list'))[0].chains.find(({ name }) => name === 'Harbour').rid;
    await a.register(harbour, a.key);
    const move = {
      from: a.from,
      toChain: harbour,
      to: a.from.accountId,
      assetId: a.asset.id,
      amount: AMOUNT,
    };
    const request = await a.call('payments.draft', move);
    const { review } = await a.call('approvals.show', request);
    await pauseLoop();
    await a.confirm(request);
    const transaction = { chain: a.chainRid, operations: review.operations.slice(1), signers: [a.key] };
    const text = JSON.stringify({ ...REQUEST_FILE, transaction });
    const { id } = await b.call('proposals.open', { source: { text }, offline: false });
    expect(await repeatsIn(b, await b.call('proposals.sign', { id }))).toMatchObject([
      { code: 'paid-before' },
    ]);
  });

  test('make a Send once', async () => {
    const { a, b, pauseLoop, balance } = await twoComputers();
    const send = { from: a.from, to: a.shop, assetId: a.asset.id, amount: AMOUNT };
    const request = await b.call('payments.draft', send);
    await pauseLoop();
    await a.confirm(await a.call('payments.draft', send));

    await expect(b.approve(request)).rejects.toMatchObject({ name: 'ReviewAgainError' });
    expect(await repeatsIn(b, request)).toMatchObject([{ code: 'paid-before' }]);
    expect(await balance()).toEqual([995_000_000n]);
  });
});
