import { expect, test } from 'vitest';
import { DAY, sharedChain } from '../../../support/cosigners.ts';
import { payoutSteps } from '../../../support/payouts.ts';

test('the rows of a joint payout are held by their proposal, freed by its expiry, and paid whoever sends it', async () => {
  const { newWallet, openAccount, passTime } = await sharedChain();
  const [ann, bob] = await Promise.all([newWallet(), newWallet()]);
  const { from, to, asset, paid } = await openAccount([ann, bob], 2);
  const { load, draft, comesTo } = payoutSteps(ann, from, asset.id);
  const id = await load(`recipient,amount\n${to},1\n${to},2`);

  await ann.propose(await draft(id), [ann, bob], 1);
  await comesTo(id, { stalled: 2 });
  await expect(draft(id)).rejects.toThrow(/No row of this payout is open/);
  await passTime(DAY + 60_000, from.accountId);
  await comesTo(id, { failed: 2 });

  const proposal = await ann.propose(await draft(id), [ann, bob]);
  await bob.cosign(await ann.save(proposal));
  await bob.send(proposal);
  await comesTo(id, { paid: 2 });
  expect(await paid()).toEqual([3_000_000n]);
});

test('two equal rows that EVM signers must sign are two payments', async () => {
  const { newWallet, openAccount } = await sharedChain({ kind: 'evm' });
  const [ann, bob] = await Promise.all([newWallet(), newWallet()]);
  const { from, to, asset, paid } = await openAccount([ann, bob], 2);
  const { load, draft, comesTo } = payoutSteps(ann, from, asset.id);
  const id = await load(`recipient,amount\n${to},1\n${to},1`);

  for (const proposal of [await ann.propose(await draft(id)), await ann.propose(await draft(id))]) {
    await bob.cosign(await ann.save(proposal));
    await bob.send(proposal);
  }
  await comesTo(id, { paid: 2 });
  expect(await paid()).toEqual([2_000_000n]);
});

test('of two equal rows, the one whose turn went to something else is not paid', async () => {
  const { newWallet, openAccount } = await sharedChain({ kind: 'evm' });
  const [ann, bob] = await Promise.all([newWallet(), newWallet()]);
  const { from, to, asset, pay, paid } = await openAccount([ann, bob], 2);
  const { load, draft, comesTo, rows } = payoutSteps(ann, from, asset.id);
  const id = await load(`recipient,amount\n${to},1\n${to},1`);
  await ann.propose(await draft(id));
  const file = await ann.save(await ann.propose(await draft(id)));
  const other = await bob.propose(await pay(bob, 5n));
  await bob.open(await ann.cosign(await bob.save(other)));
  await ann.restart(async () => {
    await bob.send(other);
    await bob.cosign(file);
    await bob.send((await bob.open(file)).id);
  });
  await comesTo(id, { paid: 1, failed: 1 });
  expect((await rows(id)).map(({ standing }) => standing.state)).toEqual(['failed', 'paid']);
  expect(await paid()).toEqual([1_000_005n]);
});
