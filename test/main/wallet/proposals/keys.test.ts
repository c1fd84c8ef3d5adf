import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { DAY, missingOf, sharedChain } from '../../../support/cosigners.ts';

const { gtv, gtx, encryption } = createRequire(import.meta.url)('postchain-client');

async function twoOfThree(options?) {
  const chain = await sharedChain(options);
  const [ann, bob, cat] = await Promise.all([chain.newWallet(), chain.newWallet(), chain.newWallet()]);
  return { ...chain, ann, bob, cat, ...(await chain.openAccount([ann, bob, cat], 2)) };
}

test('three wallets open a 2-of-3 account and pay from it through files alone', async () => {
  const { ann, bob, cat, pay, paid, clock } = await twoOfThree();
  const offered = await pay(ann, 5n);
  expect(offered.offer).toMatchObject({ reason: null, others: [], ways: [{ required: 2, kind: 'chromia' }] });
  await expect(ann.choose(offered, [ann])).rejects.toThrow(/exactly 2/);
  await expect(ann.choose(offered, [ann, cat], 0)).rejects.toThrow(/from 1 to 365/);
  const id = await ann.propose(offered, [ann, cat], 3);

  await ann.restart();
  const proposal = await ann.proposal(id);
  expect(missingOf(proposal)).toEqual([cat.key]);
  expect(Math.round((proposal.review.deadline - clock.now()) / DAY)).toBe(3);
  await expect(ann.call('proposals.send', { id })).rejects.toThrow(cat.key);

  const file = await ann.save(id);
  await expect(bob.cosign(file)).rejects.toThrow(/no key of this wallet/);
  const signed = await cat.cosign(file);
  expect((await cat.open(file)).news).toMatch(/has signed it already/);
  await expect(cat.call('proposals.sign', { id })).rejects.toThrow(/has signed it already/);
  expect((await ann.open(signed)).news).toContain(`key ${cat.key.slice(0, 6)}`);
  await ann.send(id);

  expect(await paid()).toEqual([5n]);
  expect(await ann.call('proposals.list')).toEqual([]);
  await cat.sees(id, { state: 'confirmed' });
  await expect(bob.open(signed)).rejects.toThrow(/sent already/);
});

test('copies that were signed apart merge, also when opened at once', async () => {
  const { ann, bob, cat, pay, paid } = await twoOfThree({ iid: 2 });
  const id = await ann.propose(await pay(ann, 7n), [bob, cat]);
  const file = await ann.save(id);
  const [bobs, cats] = [await bob.cosign(file), await cat.cosign(file)];
  await Promise.all([ann.paste(await cat.text(id, 'hex')), ann.paste(await bob.text(id, 'chr'))]);
  await ann.sees(id, { state: 'complete' });

  await bob.open(cats);
  await cat.open(bobs);
  expect(await bob.text(id)).toBe(await cat.text(id));
  await bob.send(id);
  expect(await paid()).toEqual([7n]);
});

test('a request that is cut short, altered, newer or for another chain is named as such', async () => {
  const { ann, bob, pay, chainRid } = await twoOfThree();
  const id = await ann.propose(await pay(ann, 5n), [ann, bob]);
  const [text, chr, hex] = [await ann.text(id), await ann.text(id, 'chr'), await ann.text(id, 'hex')];
  const { txRid: _, ...unnamed } = JSON.parse(text);
  const bare = JSON.stringify(unnamed);
  const causes = [
    [text.slice(0, -40), /cut short/],
    [chr.slice(0, -40), /cut short/],
    [hex.slice(0, -41), /cut short/],
    ['', /empty/],
    [text.replace('"5L"', '"500L"'), /has been altered/],
    [bare.replace('"5L"', '"500L"'), /altered after signing/],
    [bare.replace(chainRid, 'AB'.repeat(32)), /for another chain, ABAB/],
    [bare.replace('ft4.transfer', 'ft4.tr\u0430nsfer'), /look-alike characters: ft4.tr⟨U\+0430⟩nsfer/],
    [text.replace('"version": 1', '"version": 2'), /version 2. Update/],
  ];
  for (const [brought, cause] of causes) await expect(bob.paste(brought)).rejects.toThrow(cause);
  expect(await bob.proposal(id)).toBeNull();

  const forged = text.replace(' ""', `"${'11'.repeat(64)}"`);
  await expect(ann.paste(forged)).rejects.toThrow(`The signature of ${bob.key} does not fit`);
  expect(await ann.text(id)).toBe(text);

  const bytes = new Uint8Array(Buffer.from(hex, 'hex'));
  expect(await bob.call('proposals.open', { source: { bytes }, offline: false })).toEqual({ id, news: null });
});

test("chr's file is one that postchain-client reads, and a signature of the digest made by it is taken", async () => {
  const { ann, bob, pay, paid } = await twoOfThree();
  const id = await ann.propose(await pay(ann, 9n), [ann, bob]);
  const { digest } = await ann.proposal(id);
  const file = gtv.decode(Buffer.from(await ann.text(id, 'chr'), 'hex'));
  const transaction = gtx.deserialize(file.transaction);
  expect(file.txRid).toEqual(gtx.getDigestToSign(transaction, 1));
  expect(file.txRid).toEqual(Buffer.from(digest, 'hex'));
  expect(transaction.signatures.map(({ length }) => length).sort()).toEqual([0, 64]);

  const secret = Buffer.from(await bob.call('keys.revealKey', { id: bob.key, passphrase: null }), 'hex');
  const add = (signature) => ann.call('proposals.addSignature', { id, signature: signature.toString('hex') });
  await expect(add(encryption.signDigest(Buffer.alloc(32, 1), secret))).rejects.toThrow(
    /not a signature of this/,
  );
  await expect(add(Buffer.alloc(60, 1))).rejects.toThrow(/128 hex digits, and that has 120/);
  await add(encryption.signDigest(file.txRid, secret));
  await ann.send(id);
  expect(await paid()).toEqual([9n]);
});

test('a discarded proposal stays until it expires, and the same payment is flagged until then', async () => {
  const { ann, bob, cat, from, pay, passTime } = await twoOfThree();
  const id = await ann.propose(await pay(ann, 5n), [ann, bob], 2);
  const file = await ann.save(id);
  await Promise.all([bob.open(file), cat.open(file)]);
  await Promise.all([ann, cat].map((wallet) => wallet.call('proposals.discard', { id })));
  expect(await ann.proposal(id)).toMatchObject({ isDiscarded: true, state: 'collecting' });
  expect(await cat.proposal(id)).toBeNull();

  const codesFor = async (amount) => ann.codesOf(await ann.choose(await pay(ann, amount), [ann, cat]));
  expect(await codesFor(5n)).toContain('proposed-before');
  expect(await codesFor(6n)).not.toContain('proposed-before');

  await passTime(2 * DAY + 60_000, from.accountId);
  await bob.sees(id, { state: 'expired', canSign: false });
  await expect.poll(() => ann.proposal(id)).toBeNull();
  expect(await codesFor(5n)).not.toContain('proposed-before');
  await expect(cat.open(file)).rejects.toThrow(/deadline has passed/);
});

test("adding someone else's key, and a Console transaction beyond the wallet's rights, become proposals", async () => {
  const { chainRid, newWallet } = await sharedChain();
  const [ann, bob] = await Promise.all([newWallet(), newWallet()]);
  const account = await ann.register(chainRid, ann.key);
  const descriptor = { kind: 'single', signers: [bob.key], required: 1, flags: ['T'], rules: [] };
  const offered = await ann.call('access.change', { account, change: { kind: 'add', descriptor } });
  expect(offered.offer.others).toEqual([{ id: bob.key, name: null, isOwn: false }]);
  const id = await ann.propose(offered, [ann]);
  await bob.cosign(await ann.save(id));
  await bob.send(id);
  expect((await ann.call('access.show', { account })).descriptors).toHaveLength(2);

  const operations = [
    { kind: 'operation', mount: 'ft4.delete_all_auth_descriptors_except_main', entries: new Map() },
  ];
  const input = { chainRid, account: account.accountId, operations, signers: [], keepFor: null };
  const beyondRights = await bob.call('console.draft', input);
  expect(beyondRights.offer.reason).toMatch(/None of this wallet's keys may manage the account/);
  const second = await bob.propose(beyondRights, [ann]);
  await ann.cosign(await bob.save(second));
  await ann.send(second);
  expect((await ann.call('access.show', { account })).descriptors).toHaveLength(1);
});
