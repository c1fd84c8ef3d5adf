import { expect, test, vi } from 'vitest';
import { payoutSteps } from '../support/payouts.ts';
import { chainOf, faucet, testSandbox } from '../support/sandbox.ts';
import { practiceWallet, startWallet } from '../support/wallet.ts';

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
const PASSPHRASE = 'correct horse battery';

/** A funded wallet on a chain that keeps the right time, whatever the wallet's clock says. */
async function besideTrueTime() {
  const sandbox = await testSandbox();
  const wallet = await startWallet();
  await wallet.create();
  const chainRid = await wallet.call('networks.addChain', {
    url: sandbox.url,
    chain: chainOf(sandbox).rid,
    name: 'Far',
  });
  const from = await wallet.register(chainRid, await wallet.newKey());
  const { accountId: to } = await wallet.register(chainRid, await wallet.newKey());
  await faucet(sandbox, from.accountId);
  await wallet.call('accounts.refresh');
  const [{ asset }] = (await wallet.account(from)).balances;
  return Object.assign(wallet, {
    draft: (amount) => wallet.call('payments.draft', { from, to, assetId: asset.id, amount }),
    /** In whole days. */
    async aheadBy() {
      await wallet.call('accounts.refresh');
      const wrong = await wallet.call('networks.wrongClock');
      return wrong && Math.round(wrong.aheadBy / DAY);
    },
  });
}

test('a clock that is behind or ahead is noticed, payments land all the same, and an idle chain is no evidence', async () => {
  const wallet = await besideTrueTime();
  expect(await wallet.aheadBy()).toBeNull();

  wallet.clock.skip(-3 * DAY);
  expect(await wallet.aheadBy()).toBe(-3);
  await wallet.confirm(await wallet.draft(1n));

  wallet.clock.skip(5 * DAY);
  expect(await wallet.aheadBy()).toBeNull();
  await wallet.confirm(await wallet.draft(2n));
  expect(await wallet.aheadBy()).toBe(2);

  wallet.clock.skip(-2 * DAY);
  expect(await wallet.aheadBy()).toBeNull();
});

test('a clock that is set back does not hide that the history cannot be read, from a Send or a payout', async () => {
  const wallet = await practiceWallet();
  const payouts = payoutSteps(wallet, wallet.from, wallet.asset.id);
  const id = await payouts.load(`${wallet.shop},5`);
  wallet.clock.skip(-60_000);
  wallet.intercept = (_, { body }, pass) =>
    Buffer.from(body ?? '').includes('get_transfer_history')
      ? Response.json({ error: 'Not now' }, { status: 400 })
      : pass();
  for (const request of [await wallet.draft(7n), await payouts.draft(id)]) {
    expect((await wallet.reviewOf(request)).warnings).toMatchObject([
      { code: 'history-unread', severity: 'danger' },
    ]);
  }
});

test('a clock that is ahead does not hide a payment that has just been made', async () => {
  const wallet = await besideTrueTime();
  wallet.clock.skip(2 * DAY);
  expect(await wallet.aheadBy()).toBeNull();
  await wallet.confirm(await wallet.draft(2n));
  expect(await wallet.aheadBy()).toBe(2);
  expect((await wallet.reviewOf(await wallet.draft(2n))).warnings).toMatchObject([{ code: 'paid-before' }]);
});

test('a clock that is set back holds up neither an approval nor the idle lock', async () => {
  const wallet = await practiceWallet({ passphrase: PASSPHRASE });
  const { requestId } = await wallet.draft(7n);
  const { digest } = await wallet.call('approvals.show', { requestId });
  wallet.clock.skip(-MINUTE);
  await wallet.reaches((await wallet.call('approvals.approve', { requestId, digest })).txRid, 'confirmed');

  wallet.clock.skip(-365 * DAY);
  await expect.poll(() => wallet.call('vault.status')).toMatchObject({ state: 'locked' });
});

test('a touch that comes after the idle time, before any timer has run, finds the wallet locked', async () => {
  const wallet = await startWallet();
  await wallet.create(PASSPHRASE);
  wallet.clock.skip(DAY);
  await wallet.call('vault.touch');
  expect(await wallet.call('vault.status')).toMatchObject({ state: 'locked' });
});

test('the idle lock does not come again in the middle of an unlock', async () => {
  const wallet = await startWallet();
  await wallet.create(PASSPHRASE);
  wallet.clock.skip(DAY);
  await expect.poll(() => wallet.call('vault.status')).toMatchObject({ state: 'locked' });

  const sleep = vi.spyOn(wallet.clock, 'sleep');
  const readAll = wallet.keychain.readAll.bind(wallet.keychain);
  vi.spyOn(wallet.keychain, 'readAll').mockImplementationOnce(async () => {
    await expect.poll(() => sleep).toHaveBeenCalledWith(30_000, expect.anything());
    return readAll();
  });
  await wallet.call('vault.unlock', { passphrase: PASSPHRASE });
  expect(await wallet.call('vault.status')).toMatchObject({ state: 'open' });
});

test('a lock that comes while a passphrase is being set waits for no other call', async () => {
  const wallet = await startWallet();
  await wallet.create();
  const dialog = Promise.withResolvers();
  const picking = wallet.pick(dialog.promise, 'request');
  const setting = wallet.call('vault.setPassphrase', { current: null, next: PASSPHRASE });
  await wallet.call('vault.lock');
  await setting;
  expect(await wallet.call('vault.status')).toMatchObject({ state: 'locked' });
  dialog.resolve('request');
  await picking;
});

test('after a sleep the wallet is locked, an open review has lapsed, and what was signed comes to its end', async () => {
  const wallet = await practiceWallet({ passphrase: PASSPHRASE });
  wallet.intercept = (url, { body }, pass) => (body && url.includes('/tx/') ? Response.json({}) : pass());
  const txRid = await wallet.approve(await wallet.draft(7n));
  await wallet.reaches(txRid, 'waiting');
  const open = await wallet.draft(8n);
  wallet.clock.skip(DAY);

  wallet.wake();
  await expect.poll(() => wallet.call('vault.status')).toMatchObject({ state: 'locked' });
  await wallet.call('vault.unlock', { passphrase: PASSPHRASE });
  await expect(wallet.approve(open)).rejects.toThrow(/waited too long\. Nothing new was signed/);
  await wallet.call('accounts.faucet', { account: wallet.from });
  await wallet.reaches(txRid, 'expired');
});
