import { expect, test } from 'vitest';
import { ownCopyOf, treasuryTeam } from '../../support/teams.ts';

test('a team of EVM signers needs no variants: any two sign, and the second sends', async () => {
  const { members, pay, received } = await treasuryTeam({ kind: 'evm' });
  const [ann, bob, cat] = members;
  const offered = await pay(ann, 5n);
  expect(offered.offer.ways).toMatchObject([{ kind: 'evm', allowsAny: false }]);
  const id = await ann.proposeToTeam(offered, { signers: [] });
  const request = await cat.review(id);
  expect(await cat.codesOf(request)).toContain('sends-it');
  await cat.reaches(await cat.approve(request), 'confirmed');
  await bob.sees(id, { state: 'confirmed' });
  expect(await received()).toEqual([5n]);
});

test('a payout of several transactions follows its variant in a wallet that never hears which was signed', async () => {
  const { members, folder, to, payouts, received } = await treasuryTeam();
  const [ann, bob, cat] = members;
  const { load, draft, comesTo } = payouts(ann);
  const payout = await load(Array.from({ length: 52 }, (_, i) => `${to},0.${i + 11}`).join('\n'));
  const id = await ann.proposeToTeam(await draft(payout));
  await bob.sees(id, { payout: { transactions: 2 } });
  await ownCopyOf(folder, bob);
  await bob.sign(id);
  await cat.sign(id);
  await ann.sign(id);
  await comesTo(payout, { paid: 52 });
  await bob.sees(id, { state: 'confirmed', payout: { missed: 0 } });
  expect(await received()).toHaveLength(52);
});
