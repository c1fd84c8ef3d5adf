import { expect, test } from 'vitest';
import { formatLiteral } from '../../../../main/postchain/literal/format.ts';
import { pairedApp } from '../../../support/bridge.ts';
import { sharedChain } from '../../../support/cosigners.ts';
import { ft3Wallet, keyWith } from '../../../support/ft3.ts';

const HOUR = 3_600_000;

/** An app that is paired with both accounts, and asks for transfers as ft3-lib writes them. */
async function appFor(wallet, accounts = [wallet.from, wallet.other]) {
  await wallet.call('bridge.configure', { enabled: true, port: 0 });
  const first = async (name) => {
    await expect.poll(() => wallet.call(name)).not.toEqual([]);
    return (await wallet.call(name))[0];
  };
  const accept = async () =>
    wallet.call('bridge.pair', { id: (await first('bridge.pairings')).id, accounts });
  const app = await pairedApp({ url: (await wallet.call('bridge.status')).url, accept }, { accounts });
  const { from, other, assetId, key, chainRid } = wallet;
  const transfer = ({ by = from.accountId, given = 5, got = 5, signers = [key] }, kind = 'send') => {
    const hex = (...ids) => ids.map((id) => id.toLowerCase());
    const args = [
      [[...hex(from.accountId, assetId, by), given, []]],
      [[...hex(other.accountId, assetId), got, []]],
    ];
    const operations = [{ name: 'ft3.transfer', args: args.map(formatLiteral) }];
    return { kind, transaction: { chain: chainRid, operations, signers } };
  };
  return { ...app, transfer, next: () => first('approvals.inbox') };
}

test("an app's transfer is reviewed with the surplus that it would destroy, and then lands", async () => {
  const wallet = await ft3Wallet();
  const app = await appFor(wallet);
  const ticket = await app.begin(app.transfer({ given: 50, got: 5 }));
  const request = await app.next();
  const { effects, warnings } = await wallet.reviewOf(request);
  expect(effects[0].sentence).toBe('Send 5 GOLD to Account 2, and destroy 45 GOLD');
  expect(warnings).toContainEqual(expect.objectContaining({ code: 'burn', severity: 'danger' }));

  await wallet.approve(request);
  expect(await app.answerTo(ticket)).toHaveProperty('height');
  await expect
    .poll(async () => (await wallet.movements(wallet.from)).slice(0, 2))
    .toMatchObject([
      { amount: 45n, counterparty: null },
      { amount: 5n, counterparty: { name: 'Account 2' } },
    ]);
});

test('an app cannot spend from an account that was not shared with it, by a key that was', async () => {
  const wallet = await ft3Wallet();
  const [otherKey] = (await wallet.account(wallet.other)).keys;
  await wallet.confirm(await wallet.change({ kind: 'add', descriptor: keyWith(otherKey, ['T']) }));
  const app = await appFor(wallet, [wallet.other]);
  const [, { id }] = await wallet.descriptors();
  expect(await app.ask(app.transfer({ by: id, signers: [otherKey] }))).toMatchObject({ code: 'not-granted' });
});

test('of the refusals that FT3 words alike, each is told apart before anything is signed', async () => {
  const wallet = await ft3Wallet();
  const [idle, brief] = [await wallet.newKey(), await wallet.newKey()];
  for (const descriptor of [
    keyWith(idle, []),
    keyWith(brief, ['T'], ['block_time', 'lt', Date.now() + HOUR]),
  ]) {
    await wallet.confirm(await wallet.change({ kind: 'add', descriptor }));
  }
  const [, flagless, expiring] = await wallet.descriptors();
  await wallet.call('accounts.refresh');
  const app = await appFor(wallet);
  wallet.pass(2 * HOUR);
  await wallet.call('vault.touch');

  const whyNot = async (terms) => (await app.ask(app.transfer(terms))).message;
  expect(await whyNot({ by: expiring.id, signers: [brief] })).toMatch(/^The key has expired/);
  expect(await whyNot({ by: flagless.id, signers: [idle] })).toMatch(/^This key may not move tokens/);
  expect(await whyNot({ signers: [idle] })).toMatch(/needs a signature, and the signers give it none/);
  expect(await whyNot({ got: 6 })).toMatch(/would get more than the senders give/);
  expect(await wallet.call('approvals.inbox')).toEqual([]);
});

test('a lack of points is told before signing, and the transfer waits for one', async () => {
  const wallet = await ft3Wallet({ dapp: 'ft3-ratelimit' });
  const points = async () => (await wallet.call('access.show', { account: wallet.from })).points.available;
  const args = [wallet.from.accountId, -(await points())];
  await wallet.admin.send({ name: 'ft3.dev_give_points', args });
  const request = await wallet.draft(2n);
  expect((await wallet.reviewOf(request)).warnings).toMatchObject([{ code: 'waits-for-points' }]);

  const txRid = await wallet.approve(request);
  await wallet.reaches(txRid, 'throttled');
  wallet.pass(60_000);
  await wallet.reaches(txRid, 'confirmed');
});

test('a key that expires between the review and the block is named as the cause', async () => {
  const wallet = await ft3Wallet();
  const descriptor = keyWith(
    await wallet.newKey(),
    ['T'],
    ['block_time', 'lt', wallet.clock.now() + 120_000],
  );
  await wallet.confirm(await wallet.change({ kind: 'add', descriptor }));
  const request = await wallet.draft(1n);
  wallet.pass(121_000);
  const { progress } = await wallet.reaches(await wallet.approve(request), 'rejected');
  expect(progress.cause).toMatchObject({
    name: 'ExpiredDescriptor',
    nodeWords: expect.stringMatching(/Requirement error$/),
  });
});

test('the Console signs a transfer of several inputs and outputs, and marks an operation that it does not know', async () => {
  const wallet = await ft3Wallet();
  const { chainRid, from, other, assetId, admin, key } = wallet;
  await admin.mint(other, assetId, 10n);
  const draft = (mount, entries, signers = []) => {
    const operations = [{ kind: 'operation', mount, entries: new Map(Object.entries(entries)) }];
    return wallet.call('console.draft', {
      chainRid,
      operations,
      account: from.accountId,
      signers,
      keepFor: null,
    });
  };
  const input = ({ accountId }, amount) => [accountId, assetId, accountId, amount, []];
  const output = (accountId, amount) => [accountId, assetId, amount, []];
  const entries = {
    inputs: [input(from, '30'), input(other, '10')],
    outputs: [output(admin.accountId, '15'), output(other.accountId, '25')],
  };
  await expect(draft('ft3.transfer', entries)).rejects.toThrow(/needs a signature/);
  await wallet.confirm(await draft('ft3.transfer', entries, (await wallet.account(other)).keys));
  await expect.poll(() => Promise.all([from, other].map(wallet.holdings))).toEqual([[970n], [25n]]);

  const review = await wallet.reviewOf(await draft('ft3.dev_free_op', { account_id: from.accountId }));
  expect(review).toMatchObject({
    signers: [{ id: key }],
    warnings: [{ code: 'unknown-operation', severity: 'danger' }],
  });
});

test('two of three wallets open an account and pay from it, through files', async () => {
  const chain = await sharedChain({ iid: 3 });
  const [ann, bob, cat] = await Promise.all([chain.newWallet(), chain.newWallet(), chain.newWallet()]);
  const { pay, paid } = await chain.openAccount([ann, bob, cat], 2);
  const id = await ann.propose(await pay(ann, 40n), [ann, cat]);
  await ann.open(await cat.cosign(await ann.save(id)));
  await ann.send(id);
  expect(await paid()).toEqual([40n]);
});
