import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { throttle } from '../../../main/async/throttle.ts';
import { practiceChainsOf } from '../../../main/sandbox/practice-chains.ts';
import { Presence } from '../../../main/wallet/presence.ts';
import { DEFAULT_FAILOVER } from '../../../shared/contract/network-settings.ts';
import { ALL_TIME, saved } from '../../support/books.ts';
import { chainOf, faucet, testSandbox } from '../../support/sandbox.ts';
import { hurriedClock, startWallet } from '../../support/wallet.ts';

/** What Chromium allows for one host. */
const CONNECTIONS = 6;

/** The sleeps that `isHeld` picks last until the test ends them. The others are hurried. */
function heldClock(isHeld = (_time) => true) {
  const hurried = hurriedClock();
  const held = new Set();
  return {
    ...hurried,
    sleeps: () => [...held].map(({ time }) => time),
    endSleeps() {
      for (const { end } of [...held]) end();
    },
    sleep(time, signal) {
      if (!isHeld(time)) return hurried.sleep(time, signal);
      return new Promise((resolve) => {
        const sleep = { time, end: () => resolve(held.delete(sleep)) };
        held.add(sleep);
        signal?.addEventListener('abort', sleep.end);
      });
    },
  };
}

/** A wallet with an account on each of these chains of one node. */
async function walletOn(iids, options) {
  const [sandbox, wallet] = await Promise.all([testSandbox(), startWallet(options)]);
  await wallet.create('correct horse battery');
  const [{ id: key }] = (await wallet.call('keys.list')).keys;
  const accounts = [];
  for (const iid of iids) {
    const chain = { url: sandbox.url, chain: String(iid), name: `Chain ${iid}` };
    accounts.push(await wallet.register(await wallet.call('networks.addChain', chain), key));
  }
  return { sandbox, wallet, accounts };
}

const isRead = (wallet) =>
  expect.poll(async () => (await wallet.call('activity.status'))[0].readAt).not.toBeNull();

const SIX_MINUTES = 6 * 60_000;

test.each([
  ['hidden', ({ presence }) => presence.setHidden(true), ({ presence }) => presence.setHidden(false)],
  ['idle', ({ clock }) => clock.skip(SIX_MINUTES), ({ presence }) => presence.touch()],
  ['locked', ({ setLocked }) => setLocked(true), ({ setLocked }) => setLocked(false)],
])(
  'a pause is six times as long while the wallet is %s, and ends with the return',
  async (_, leave, back) => {
    const clock = heldClock();
    let isLocked = false;
    const presence = new Presence(clock, () => isLocked);
    const setLocked = (locked) => {
      isLocked = locked;
      presence.touch();
    };
    const whilePresent = presence.sleep(10_000);
    clock.endSleeps();
    await whilePresent;

    const whileAway = presence.sleep(10_000);
    leave({ clock, setLocked, presence });
    clock.endSleeps();
    await expect.poll(clock.sleeps).toEqual([50_000]);
    back({ clock, setLocked, presence });
    await whileAway;
  },
);

test('a topic is told at once, and what follows within a second is told once after it', async () => {
  const [clock, told] = [heldClock(), []];
  const announce = throttle((topic) => told.push(topic), clock);
  for (const topic of ['accounts', 'accounts', 'activity', 'accounts']) announce(topic);
  expect([told, clock.sleeps()]).toEqual([
    ['accounts', 'activity'],
    [1000, 1000],
  ]);
  clock.endSleeps();
  await expect.poll(() => told).toEqual(['accounts', 'activity', 'accounts']);
});

test('a hidden wallet asks its chain seldom, yet follows its payment and tells of arrivals', async () => {
  // A chain on loopback is asked every 2 s, so being away adds 10 s.
  const clock = heldClock((time) => time === 10_000);
  const { sandbox, wallet, accounts } = await walletOn([1], { clock });
  const [from] = accounts;
  const backsOff = () => expect.poll(clock.sleeps).toEqual([10_000]);
  await isRead(wallet);

  wallet.setHidden(true);
  await backsOff();
  await faucet(sandbox, from.accountId);
  expect(await wallet.holdings(from)).toEqual([]);
  clock.endSleeps();
  await expect.poll(() => wallet.notified.length).toBe(1);

  const [{ asset }] = (await wallet.account(from)).balances;
  const to = Buffer.from(practiceChainsOf()[0].shop).toString('hex');
  await wallet.confirm(await wallet.call('payments.draft', { from, to, assetId: asset.id, amount: 1n }));
  await expect.poll(() => wallet.holdings(from)).toEqual([999_999_999n]);

  await backsOff();
  await faucet(sandbox, from.accountId);
  wallet.setHidden(false);
  await expect.poll(() => wallet.holdings(from)).toEqual([1_999_999_999n]);

  await wallet.call('vault.lock');
  await backsOff();
});

/** Requests to this chain get no answer, and no time-out ends them: whatever waits for one waits for ever. */
function hang(wallet, { chainRid }) {
  const { promise: never, reject } = Promise.withResolvers();
  onTestFinished(() => reject(new Error('The test is over.')));
  const hung = { requests: 0 };
  never.catch(() => {});
  wallet.intercept = (url, _init, pass) => {
    if (url.includes(chainRid)) hung.requests++;
    return url.includes(chainRid) || hung.requests >= CONNECTIONS ? never : pass();
  };
  return hung;
}

test('a chain that hangs delays no other, even on the same node', async () => {
  const { sandbox, wallet, accounts } = await walletOn([1, 4]);
  const [alive, dead] = accounts;
  for (const account of accounts)
    await wallet.confirm(await wallet.call('logins.begin', { account, terms: {}, keeping: 'stored' }));
  const hung = hang(wallet, dead);
  for (let i = 0; i < CONNECTIONS; i++) wallet.call('access.show', { account: dead }).catch(() => {});
  await expect.poll(() => hung.requests).toBeGreaterThanOrEqual(DEFAULT_FAILOVER.connectionPoolSize);

  await faucet(sandbox, alive.accountId);
  await expect.poll(async () => (await wallet.movements(alive)).length).toBe(1);
  const logins = () => wallet.call('logins.list', { account: alive });
  await wallet.call('logins.end', { key: (await logins())[0].key });
  await expect.poll(logins).toEqual([]);
  const added = await wallet.call('networks.addChain', { url: sandbox.url, chain: '2', name: 'Third' });
  expect(added).toBe(chainOf(sandbox, 2).rid);
});

test('once a chain has run out of time, what concerns all chains goes on without it', async () => {
  const { wallet, accounts } = await walletOn([1]);
  const [dead] = accounts;
  await isRead(wallet);
  const { id } = (await wallet.account(dead)).chain.network;
  wallet.intercept = (_url, { signal }) => once(signal, 'abort').then(() => signal.throwIfAborted());
  await wallet.call('networks.update', { id, failover: { ...DEFAULT_FAILOVER, timeout: 100 } });
  await expect.poll(async () => (await wallet.account(dead)).chain.trouble).not.toBeNull();

  hang(wallet, dead);
  await wallet.call('accounts.refresh');
  expect(await wallet.call('keys.scan')).toMatchObject({ keys: 0, unreached: ['Chain 1'] });
  const { caveats } = await saved(wallet, 'activity.export', {
    account: null,
    period: ALL_TIME,
    format: 'csv',
  });
  expect(caveats).toEqual([expect.stringContaining('Chain 1 could not be read just now')]);
});
