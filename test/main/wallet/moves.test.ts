import { expect, test, vi } from 'vitest';
import { moveTitle } from '../../../renderer/activity/move-title.ts';
import { oncePerKey } from '../../../shared/contract/activity.ts';
import { HARBOUR, PLAY, PRACTICE, WORKSHOP } from '../../support/cross-chain.ts';
import { DAY, TOKEN, walletOn } from '../../support/travelling-wallet.ts';

vi.setConfig({ testTimeout: 120_000 });

/** The rows of Activity, oldest first, without those that open the accounts. */
async function story(wallet, filter = {}) {
  await wallet.call('accounts.refresh');
  const { items } = await wallet.call('activity.list', { account: null, after: null, ...filter });
  return items
    .map(({ move, movement, receipt }) =>
      move ? `move of ${movement.amount / TOKEN}` : (movement?.title ?? receipt?.review.effects[0].sentence),
    )
    .filter((title) => title && !title.startsWith('Open'))
    .reverse();
}

async function withMoves(...amounts) {
  const wallet = await walletOn([HARBOUR, PRACTICE, WORKSHOP]);
  await wallet.fund(HARBOUR);
  for (const amount of amounts) {
    await wallet.confirm(await wallet.send(HARBOUR, PRACTICE, amount * TOKEN));
    await expect.poll(async () => (await wallet.latest())?.amount, { timeout: 30_000 }).toBe(amount * TOKEN);
    await wallet.transferIs('arrived');
  }
  return wallet;
}

test('a move between one’s own chains is one row under every filter, and its steps are kept', async () => {
  const wallet = await withMoves(100n, 30n);
  const both = ['move of 100', 'move of 30'];
  await expect.poll(() => story(wallet)).toEqual(['Received from the issuer', ...both]);
  expect(await story(wallet, { direction: 'out' })).toEqual(both);
  expect(await story(wallet, { account: wallet.accounts[PRACTICE] })).toEqual(both);
  expect(await story(wallet, { text: '30' })).toEqual(['move of 30']);

  const [{ move }] = (await wallet.call('activity.list', { account: null, after: null })).items;
  const { departure, arrival } = move;
  expect([departure.chainRid, arrival.chainRid]).toEqual([HARBOUR, PRACTICE].map(wallet.rid));
  expect(departure.movement.actor.kind).toBe('wallet');
  expect(await story(wallet, { text: arrival.movement.txRid })).toEqual(['move of 30']);
  expect(await story(wallet, { from: arrival.timestamp })).toEqual(['move of 30']);

  // Two pages can each hold one end.
  const page = async (period) =>
    (await wallet.call('activity.list', { account: null, after: null, ...period })).items;
  const pages = [
    ...(await page({ from: arrival.timestamp })),
    ...(await page({ until: arrival.timestamp - 1 })),
  ];
  expect(pages.filter((item) => item.move)).toHaveLength(3);
  expect(oncePerKey(pages).filter((item) => item.move)).toHaveLength(2);

  const koinly = { account: null, period: { from: null, until: null }, format: 'koinly' };
  await expect(wallet.call('activity.export', koinly)).rejects.toThrow('--account and --chain');

  const { txRid, opIndex } = departure.movement;
  const steps = await wallet.call('activity.steps', { txRid, opIndex });
  expect(steps.map(({ review }) => review.effects[0].sentence)).toEqual([
    'Bring 30 TRIP in from another chain',
    'Tell the sender’s chain that the transfer has arrived',
  ]);
});

test('a transfer between two own accounts is one row among all accounts, and a payment in the list of either', async () => {
  const wallet = await walletOn([HARBOUR], { chains: [HARBOUR, PRACTICE] });
  await wallet.call('keys.importHex', { hex: '04'.repeat(32), kind: 'chromia' });
  const { id: key } = (await wallet.call('keys.list')).keys.find(({ id }) => id !== wallet.key);
  const here = await wallet.register(wallet.rid(HARBOUR), key);
  await wallet.register(wallet.rid(PRACTICE), key);
  await wallet.fund(HARBOUR);
  const to = here.accountId;
  for (const amount of [5n, 6n])
    await wallet.confirm(await wallet.send(HARBOUR, HARBOUR, amount * TOKEN, { to, toChain: undefined }));
  await wallet.confirm(await wallet.send(HARBOUR, PRACTICE, 5n * TOKEN, { to }));
  await wallet.transferIs('arrived');

  const moves = ['move of 5', 'move of 6', 'move of 5'];
  await expect.poll(() => story(wallet)).toEqual(['Received from the issuer', ...moves]);
  expect(await story(wallet, { direction: 'out' })).toEqual(moves);
  expect(await story(wallet, { account: here })).toEqual(Array(2).fill('Received from Account 1'));
  const { items } = await wallet.call('activity.list', { account: null, after: null });
  expect(items.slice(0, 2).map(({ move }) => moveTitle(move))).toEqual([
    'Moved 5 TRIP from Account 1 on Harbour to Account 2 on Practice',
    'Moved 6 TRIP from Account 1 to Account 2',
  ]);

  // To an account for which someone else can act too, it is a payment, and so it is to one that is only watched.
  const movesLeft = async () => (await story(wallet)).filter((title) => title.startsWith('move'));
  await wallet.call('keys.importHex', { hex: '05'.repeat(32), kind: 'chromia' });
  const { id: colleague } = (await wallet.call('keys.list')).keys.at(-1);
  const descriptor = { kind: 'single', signers: [colleague], required: 1, flags: ['T'], rules: [] };
  await wallet.confirm(
    await wallet.call('access.change', { account: here, change: { kind: 'add', descriptor } }),
  );
  await wallet.call('keys.remove', { id: colleague, passphrase: null });
  await expect.poll(movesLeft).toEqual(['move of 5']);
  await wallet.call('keys.remove', { id: key, passphrase: null });
  expect(await movesLeft()).toEqual([]);
});

test('a transfer that is stuck or taken back is no move, and leaves an equal one that arrived a move', async () => {
  const wallet = await withMoves(100n);
  wallet.clock.skip(DAY);
  wallet.intercept = (url, _, pass) =>
    url.endsWith(`/tx/${wallet.rid(PRACTICE)}`) ? Promise.reject(new TypeError('fetch failed')) : pass();
  await wallet.confirm(await wallet.send(HARBOUR, PRACTICE, 100n * TOKEN));
  const { txRid, opIndex } = await wallet.transferIs('held up');
  const before = [
    'Received from the issuer',
    'move of 100',
    expect.stringMatching(/^Sent to .* on Practice$/),
  ];
  await expect.poll(() => story(wallet)).toEqual(before);

  wallet.skip(2 * DAY);
  wallet.intercept = undefined;
  await wallet.transferIs('overdue');
  await wallet.call('crossChain.refund', { txRid, opIndex });
  await wallet.transferIs('refunded');
  await expect.poll(() => story(wallet)).toEqual([...before, expect.stringMatching(/^Taken back/)]);
});

test('tokens that open one’s own account on the other chain are a move too', async () => {
  const wallet = await walletOn([PRACTICE], { chains: [PRACTICE, HARBOUR] });
  const { call, key } = wallet;
  await wallet.fund(PRACTICE);
  await wallet.confirm(await wallet.send(PRACTICE, HARBOUR, 20n * TOKEN, { assetId: PLAY }));
  await wallet.transferIs('unclaimed');
  const application = { signers: [key], required: 1, way: { kind: 'deposit', assetId: null }, login: null };
  const { account } = await call('registration.start', { chainRid: wallet.rid(HARBOUR), application });
  await wallet.confirm(await call('registration.finish', { account }));
  await wallet.transferIs('arrived');
  await expect.poll(() => story(wallet)).toEqual(['Received from the issuer', 'move of 20']);
});
