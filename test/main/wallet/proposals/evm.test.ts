import { Wallet } from 'ethers';
import { expect, test } from 'vitest';
import { sharedChain } from '../../../support/cosigners.ts';

async function twoOfThree() {
  const chain = await sharedChain({ kind: 'evm' });
  const [ann, bob, cat] = await Promise.all([chain.newWallet(), chain.newWallet(), chain.newWallet()]);
  return { ...chain, ann, bob, cat, ...(await chain.openAccount([ann, bob, cat], 2)) };
}

test('proposals of EVM signers have no expiry, take any two of them, and land in their order', async () => {
  const { ann, bob, cat, pay, paid } = await twoOfThree();
  const first = await ann.propose(await pay(ann, 1n));
  const second = await ann.propose(await pay(ann, 20n));
  expect(await ann.call('proposals.list')).toMatchObject([
    { id: first, ahead: 0, review: { deadline: null } },
    { id: second, ahead: 1 },
  ]);

  await ann.open(await cat.cosign(await ann.save(second)));
  await expect(ann.call('proposals.send', { id: second })).rejects.toThrow(/not its turn/);
  await bob.cosign(await ann.save(first));
  await bob.send(first);
  // Ann's copy lacks Bob's signature, so it has another id than the one that landed.
  await ann.sees(first, { state: 'confirmed' });
  await ann.sees(second, { state: 'complete', ahead: 0 });
  await ann.send(second);
  expect(await paid()).toEqual([21n]);
});

test('a proposal goes stale when its turn is used, and a repeat of one takes the same turn', async () => {
  const { ann, bob, cat, pay, paid } = await twoOfThree();
  const id = await ann.propose(await pay(ann, 1n));
  const file = await ann.save(id);
  expect(await ann.codesOf(await ann.choose(await pay(ann, 1n)))).toEqual(['same-turn', 'shared']);

  const other = await bob.propose(await pay(bob, 300n));
  const [{ message }] = (await bob.proposal(other)).tallies;
  const signer = new Wallet(await cat.call('keys.revealKey', { id: cat.key, passphrase: null }));
  const add = async (text) =>
    bob.call('proposals.addSignature', { id: other, signature: await signer.signMessage(text) });
  await expect(add(`${message} `)).rejects.toThrow(/not a signature of this message/);
  await add(message);
  await bob.send(other);

  await ann.sees(id, { state: 'stale' });
  await expect(cat.open(file)).rejects.toThrow(/out of date/);
  expect(await paid()).toEqual([300n]);
});

test('a key that joins an account of EVM signers signs after them', async () => {
  const { ann, bob, cat, from } = await twoOfThree();
  const [{ id: key }] = (await cat.call('keys.list')).keys;
  const descriptor = { kind: 'single', signers: [key], required: 1, flags: ['T'], rules: [] };
  const id = await ann.propose(
    await ann.call('access.change', { account: from, change: { kind: 'add', descriptor } }),
  );
  expect((await ann.proposal(id)).digest).toBeNull();
  const file = await ann.save(id);

  // Cat's address and Cat's key settle the EVM signatures, so Bob's is one too many.
  await ann.open(await bob.cosign(file));
  await ann.open(await cat.cosign(file));
  await ann.send(id);
  expect((await ann.call('access.show', { account: from })).descriptors).toHaveLength(2);
});
