import { expect, test, vi } from 'vitest';
import { connect } from '../../../app/provider/index.ts';
import { checkReceipt, getFingerprint } from '../../../main/relay/index.ts';
import { formatRelaySet } from '../../../main/relay/relay-set.ts';
import { LOCAL_SET } from '../../../shared/contract/relays.ts';
import { bridgedWallet, pairedApp } from '../../support/bridge.ts';
import { startServer } from '../relay/users.ts';
import { written } from '../relay/wallet.ts';

const post = (scope, data) => ({ kind: 'broadcast', records: [{ scope, data }] });

async function walletWithRelay() {
  const [wallet, { set }] = await Promise.all([bridgedWallet(), startServer()]);
  const file = await wallet.pick(written('set.json', formatRelaySet(set)), 'relay set');
  await wallet.call('relays.import', { file });
  return { wallet, set };
}

test("an app's batch waits for the user, and the app gets its receipt", async () => {
  const { wallet, set } = await walletWithRelay();
  const [dapp] = await Promise.all([
    connect({ name: 'Blog', url: wallet.url, onNotice() {} }),
    wallet.accept([], true),
  ]);
  const records = [{ scope: 'posts', data: 'hi', public: true }];
  await Promise.all([
    expect(dapp.broadcast(records)).rejects.toMatchObject({ code: 'rejected' }),
    wallet.no(),
  ]);
  expect(await wallet.call('relayBroadcasts.list', { set: set.chainId, limit: 10 })).toEqual([]);

  const [{ batchId, receipt }, shown] = await Promise.all([dapp.broadcast(records), wallet.yes()]);
  expect(shown).toMatchObject({
    requester: { name: 'Blog' },
    review: { effects: [{ sentence: 'Publish 1 record in “posts”' }] },
  });
  const proven = checkReceipt(receipt, set);
  expect(proven.batchId).toBe(batchId);
  expect(proven.transactions.map(({ data }) => Buffer.from(data).toString())).toEqual(['hi']);
});

test('a batch that cannot be sent is refused by its cause, and one under way holds nothing up', async () => {
  const { wallet, set } = await walletWithRelay();
  const app = await pairedApp(wallet, { mayBroadcast: true });
  expect((await app.ask(post('posts', '00'.repeat(700 * 1024)))).message).toMatch('the limit is 700 KiB');
  expect((await app.ask(post('address-book', '00'))).message).toMatch('kept for your saved address books');
  expect((await app.ask(post('posts', 'not hex'))).message).toMatch('records.0.data must be hex');

  const cut = (isCut) => (url, init, pass) =>
    url.startsWith(set.relays[0].url) && isCut(init.body) ? Promise.reject(new TypeError('down')) : pass();
  wallet.intercept = cut(() => true);
  expect(await app.ask(post('posts', '00'))).toEqual({
    code: 'chain-unavailable',
    message: 'Too few relays answer now. Nothing was signed.',
  });

  wallet.intercept = cut((body) => body.includes('broadcast_tx'));
  const [ticket] = await Promise.all([app.begin(post('posts', '00')), wallet.yes()]);
  await expect.poll(async () => (await app.call('GET', `requests/${ticket.id}`)).body.state).toBe('sending');
  await app.call('DELETE', `requests/${ticket.id}`);
  expect(await app.answerTo(ticket)).toEqual({ batchId: expect.any(String), state: 'unknown' });
});

test('a locked wallet asks to be unlocked for a batch, and then shows it', async () => {
  const passphrase = 'correct horse battery staple';
  const wallet = await bridgedWallet({ passphrase });
  const app = await pairedApp(wallet, { mayBroadcast: true });
  await wallet.call('vault.lock');
  wallet.clock.skip(10_000);
  const ticket = await app.begin(post('posts', '00'));
  await expect.poll(() => wallet.badge).toBe(1);
  expect(wallet.notified.map(({ body }) => body)).toContain('Unlock Latchkey to answer.');

  await wallet.call('vault.unlock', { passphrase });
  await wallet.yes();
  expect(await app.answerTo(ticket)).toMatchObject({ state: 'committed' });
  expect(wallet.badge).toBe(0);
});

test('an app may ask only once the user has given it that right, and no key is read before the approval', async () => {
  const wallet = await bridgedWallet();
  const app = await pairedApp(wallet);
  const request = post('notes', Buffer.from('for me').toString('hex'));
  expect(await app.ask(request)).toMatchObject({ code: 'not-granted' });
  const [{ id }] = await wallet.call('bridge.apps');
  await expect(wallet.call('bridge.share', { id, accounts: [] })).rejects.toThrow('at least one account');
  await wallet.call('bridge.share', { id, accounts: [], mayBroadcast: true });

  await wallet.call('vault.lock');
  const reads = vi.spyOn(wallet.keychain, 'readAll');
  const ticket = await app.begin(request);
  const { review } = await wallet.call('approvals.show', { requestId: (await wallet.next()).requestId });
  expect(review.effects).toMatchObject([{ details: [{ value: 'for me' }] }]);
  expect(reads).not.toHaveBeenCalled();
  await wallet.yes();
  expect(reads).toHaveBeenCalled();

  const { receipt } = await app.answerTo(ticket);
  expect(Buffer.from(JSON.parse(receipt).tx, 'base64').includes('for me')).toBe(false);
  const page = { set: LOCAL_SET, fingerprint: getFingerprint('notes'), list: 'records', before: null };
  expect((await wallet.call('relayRecords.list', page)).records).toMatchObject([
    { content: { isPublic: false, beginning: 'for me' } },
  ]);
});
