import { expect, test } from 'vitest';
import { DAY } from '../../support/cosigners.ts';
import { ownCopyOf, treasuryTeam } from '../../support/teams.ts';
import { startWallet } from '../../support/wallet.ts';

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

test('of any three of four, a colleague signs each variant that they are in, and no list of the proposer’s own', async () => {
  const { members, pay, received, passTime, from, newWallet } = await treasuryTeam({
    names: ['Ann', 'Bob', 'Cat', 'Dan'],
    required: 3,
  });
  const [ann, bob, cat, dan] = members;
  const id = await ann.proposeToTeam(await pay(ann, 3n));
  await bob.sign(id);
  const file = JSON.parse(await bob.text(id));
  const signed = file.variants.filter(({ signatures }) => signatures.flat().some(Boolean));
  expect([file.variants.length, signed.length]).toEqual([3, 2]);
  expect(signed.every(({ signers }) => signers[0] === ann.key && signers.includes(bob.key))).toBe(true);

  const stranger = await newWallet();
  const withSigners = (signers) =>
    cat.paste(
      JSON.stringify({
        ...file,
        variants: undefined,
        txRid: undefined,
        transaction: { ...file.transaction, signers, signatures: [] },
      }),
    );
  const [proposer, first, second] = file.transaction.signers;
  for (const signers of [
    [proposer, first, second, stranger.key],
    [proposer, second, first],
    [proposer, first, stranger.key],
  ])
    await expect(withSigners(signers)).rejects.toThrow(/not a choice of just enough/);
  const forged = file.variants.map((each) => ({
    ...each,
    signatures: [['', 'AB'.repeat(64), 'AB'.repeat(64)]],
  }));
  await expect(stranger.paste(JSON.stringify({ ...file, variants: forged }))).rejects.toThrow(/does not fit/);
  await expect((await newWallet({ online: false })).paste(JSON.stringify(file), true)).rejects.toThrow(
    /in advance/,
  );

  await ann.sees(id, {
    canSign: false,
    tallies: [{ signers: expect.arrayContaining([expect.objectContaining({ hasSigned: true })]) }, {}],
  });
  await dan.sign(id);
  await ann.reaches(await ann.sign(id), 'confirmed');
  await cat.sees(id, { state: 'confirmed' });
  expect(await received()).toEqual([3n]);

  const unsigned = await ann.proposeToTeam(await pay(ann, 4n), { days: 1 });
  await cat.sees(unsigned, { canSign: true });
  await passTime(DAY + 60_000, from.accountId);
  await cat.sees(unsigned, { state: 'expired' });
});

test('a variant that lands before the watcher has found it raises no alarm', async () => {
  const { members, pay, from, clock } = await treasuryTeam();
  const [ann, ...colleagues] = members;
  // An unsigned proposal follows the variant of the lower key.
  const [away, signer] = colleagues.sort((a, b) => (a.key < b.key ? -1 : 1));
  const id = await ann.proposeToTeam(await pay(ann, 5n));
  await away.sees(id, { canSign: true });
  await away.close();
  await signer.sign(id);
  await ann.reaches(await ann.sign(id), 'confirmed');

  const { dataFolder, keychain } = away;
  const back = await startWallet({ dataFolder, keychain, clock, tasks: ['history', 'balances'] });
  await back.call('accounts.refresh');
  await expect.poll(async () => (await back.movements(from))[0]).toMatchObject({ amount: 5n });
  await back.call('accounts.refresh');
  expect(await back.call('alarms.list')).toEqual([]);
});
