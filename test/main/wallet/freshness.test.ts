import { expect, test } from 'vitest';
import { practiceWallet } from '../../support/wallet.ts';

test('the balances and history of a chain that answers but makes no block stay fresh', async () => {
  const wallet = await practiceWallet();
  await wallet.call('accounts.refresh');
  await expect.poll(async () => (await wallet.movements(wallet.from)).length).toBe(1);
  wallet.clock.skip(2 * 60_000);
  const now = wallet.clock.now();
  await expect.poll(async () => (await wallet.account(wallet.from)).readAt).toBeGreaterThanOrEqual(now);
  expect((await wallet.call('activity.status'))[0].readAt).toBeGreaterThanOrEqual(now);
});
