import { expect, test } from 'vitest';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { decodeTransaction } from '../../../main/postchain/transaction.ts';
import { practiceWallet } from '../../support/wallet.ts';

const posts = (wallet) => wallet.requests.filter(({ url, body }) => body && url.includes('/tx/'));

async function shownTransfer(options) {
  const wallet = await practiceWallet(options);
  const { requestId } = await wallet.draft(5_000_000n);
  const { digest, review } = await wallet.call('approvals.show', { requestId });
  wallet.requests.length = 0;
  const approve = async (changes) =>
    (await wallet.call('approvals.approve', { requestId, digest, ...changes })).txRid;
  return { wallet, requestId, review, approve };
}

test('what is posted is what the review showed, between a deadline and a nop', async () => {
  const { wallet, review, approve } = await shownTransfer();
  wallet.clock.skip(600);
  await wallet.reaches(await approve(), 'confirmed');
  const { operations } = decodeTransaction(posts(wallet)[0].body);
  expect(operations.map(({ name }) => name)).toEqual(['timeb', 'ft4.ft_auth', 'ft4.transfer', 'nop']);
  expect(operations[0].args).toEqual([0, review.deadline]);
  expect(operations[2].args[2]).toBe(5_000_000n);
  expect(review.effects[0].sentence).toMatch(/^Send 5 \w+ to Practice shop$/);
});

test('an approval within 600 ms of the review is refused, and the request stays', async () => {
  const wallet = await practiceWallet();
  const { requestId } = await wallet.draft(1n);
  let now = wallet.clock.now();
  wallet.clock.now = () => now;
  const { digest } = await wallet.call('approvals.show', { requestId });
  now += 599;
  await expect(wallet.call('approvals.approve', { requestId, digest })).rejects.toThrow(/too soon/);
  now += 1;
  const { txRid } = await wallet.call('approvals.approve', { requestId, digest });
  await wallet.reaches(txRid, 'confirmed');
});

test("an approval with another request's digest signs nothing", async () => {
  const { wallet, approve } = await shownTransfer();
  const { digest } = await wallet.call('approvals.show', await wallet.draft(5_000_000n));
  wallet.clock.skip(600);
  await expect(approve({ digest })).rejects.toThrow(/other bytes/);
  expect(posts(wallet)).toEqual([]);
});

test('a repeated approval pays once and gets the first one’s outcome: at once, later, and after a restart', async () => {
  const { wallet, approve } = await shownTransfer();
  wallet.clock.skip(600);
  const [txRid, second] = await Promise.all([approve(), approve()]);
  expect(second).toBe(txRid);
  await wallet.reaches(txRid, 'confirmed');
  expect(await approve()).toBe(txRid);
  await expect(approve({ digest: '00' })).rejects.toThrow(/other bytes/);
  await wallet.restart();
  expect(await approve()).toBe(txRid);
  await expect.poll(() => wallet.holdings(wallet.from)).toEqual([995_000_000n]);
  expect(new Set(posts(wallet).map(({ body }) => Buffer.from(body).toString('hex'))).size).toBe(1);
});

test('a request that has been approved can be neither rejected nor called unsigned', async () => {
  const { wallet, requestId, approve } = await shownTransfer();
  wallet.clock.skip(600);
  const signing = approve();
  await expect(wallet.call('approvals.reject', { requestId })).rejects.toThrow(/approved already/);
  await wallet.reaches(await signing, 'confirmed');
  await expect(wallet.call('approvals.show', { requestId })).rejects.toThrow(/approved already/);
});

test.for([
  ['was rejected', (wallet, requestId) => wallet.call('approvals.reject', { requestId })],
  ['has waited until near its deadline', (wallet) => wallet.clock.skip(9 * 60_000)],
  ['was made before the chain was wiped', (wallet) => wallet.call('networks.resetSandbox')],
])('a request that %s cannot be approved', async ([, spoil]) => {
  const { wallet, requestId, approve } = await shownTransfer();
  await spoil(wallet, requestId);
  wallet.clock.skip(600);
  await expect(approve()).rejects.toMatchObject({ name: 'StaleRequestError' });
  expect(posts(wallet)).toEqual([]);
});

test('a request made under one hash version is not signed under another', async () => {
  const { wallet, approve } = await shownTransfer();
  wallet.intercept = (url, _, pass) =>
    url.endsWith('/features') ? Response.json({ merkle_hash_version: 2 }) : pass();
  wallet.clock.skip(600);
  await expect(approve()).rejects.toThrow(/chain was updated/);
  expect(posts(wallet)).toEqual([]);
});

test('a locked wallet signs nothing, and the request waits until it is unlocked', async () => {
  const { wallet, approve } = await shownTransfer({ passphrase: 'correct horse' });
  wallet.clock.skip(600);
  await wallet.call('vault.lock');
  await expect(approve()).rejects.toMatchObject({ name: 'VaultLockedError' });
  await wallet.call('vault.unlock', { passphrase: 'correct horse' });
  await wallet.reaches(await approve(), 'confirmed');
});

test('a keychain that fails at the signature loses nothing: the same request can be approved again', async () => {
  const { wallet, approve } = await shownTransfer();
  wallet.clock.skip(600);
  await wallet.call('vault.lock');
  wallet.keychain.failure = new Error('The keychain is away.');
  await expect(approve()).rejects.toThrow(/keychain is away/);
  wallet.keychain.failure = undefined;
  await wallet.reaches(await approve(), 'confirmed');
});

test('on a chain without the standard operations there is no deadline, and an exact repeat is named', async () => {
  const wallet = await practiceWallet();
  const headers = { 'content-type': 'application/octet-stream' };
  const bare = () => new Response(encodeGtv({ gtx: { modules: [] } }), { headers });
  wallet.intercept = (url, _, pass) => (url.endsWith(`/config/${wallet.chainRid}`) ? bare() : pass());
  const { review } = await wallet.confirm(await wallet.draft(1n));
  expect([review.deadline, review.operations.length]).toEqual([null, 2]);
  await expect(wallet.approve(await wallet.draft(1n))).rejects.toThrow(/signed before/);
});

test('on such a chain, what was signed before a wipe can be signed again', async () => {
  const wallet = await practiceWallet();
  const headers = { 'content-type': 'application/octet-stream' };
  const bare = () => new Response(encodeGtv({ gtx: { modules: [] } }), { headers });
  wallet.intercept = (url, _, pass) => (url.endsWith(`/config/${wallet.chainRid}`) ? bare() : pass());
  const application = { chainRid: wallet.chainRid, key: await wallet.newKey() };
  const { txRid } = await wallet.confirm(await wallet.call('registration.openWithKey', application));
  await wallet.call('networks.resetSandbox');
  expect(await wallet.confirm(await wallet.call('registration.openWithKey', application))).toMatchObject({
    txRid,
  });
});
