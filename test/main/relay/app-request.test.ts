import { expect, test, vi } from 'vitest';
import { openBridge } from '../../../main/bridge/bridge.ts';
import { checkReceipt } from '../../../main/relay/index.ts';
import { broadcastForApp } from '../../../main/wallet/records/app-request.ts';
import { startServer } from './users.ts';
import { relayWallet } from './wallet.ts';

// The bridge is where a wallet's parts are handed out.
vi.mock('../../../main/bridge/bridge.ts', { spy: true });

test("an app's batch waits in the inbox, and the app gets its receipt", async () => {
  const { set } = await startServer();
  const wallet = await relayWallet(set);
  const [parts] = openBridge.mock.lastCall;
  const { signal } = new AbortController();
  const asked = { asker: { name: 'Blog', origin: null }, expiresAt: Date.now() + 300_000, signal };
  const approval = (approvable) => parts.approvals.askFor(approvable, asked);
  const ask = (scope, data) =>
    broadcastForApp(parts, { records: [{ scope, data, public: true }] }, { approval, signal });

  await expect(ask('address-book', '00')).rejects.toThrow('kept for your saved address books');
  await expect(ask('posts', 'not hex')).rejects.toThrow('expected hex at records.0.data');
  const answer = ask('posts', '6869');
  await expect
    .poll(() => wallet.call('approvals.inbox'))
    .toMatchObject([{ summary: 'Publish 1 record in “posts”' }]);
  await wallet.approve((await wallet.call('approvals.inbox'))[0]);
  const { batchId, receipt } = await answer;
  expect(checkReceipt(receipt, set).batchId).toBe(batchId);
  expect(await wallet.texts('posts')).toEqual(['hi']);
});
