import { expect, test } from 'vitest';
import { pairedApp, withBridge } from '../../../support/bridge.ts';
import { enrol, seesTeam, teamOf, treasuryTeam } from '../../../support/teams.ts';

const MILLION = 1_000_000n;

test('a team pays from its account with no file: any two of three, with words, a decline and shared notes', async () => {
  const { members, to, from, pay, payouts, received, newMember, folder, teamId } = await treasuryTeam();
  const [ann, bob, cat] = members;
  expect(await bob.call('contacts.signers')).toMatchObject([
    { id: ann.key, name: 'Ann', source: 'team' },
    { id: cat.key, name: 'Cat', source: 'team' },
  ]);

  const { load, draft, comesTo } = payouts(ann);
  const payout = await load(`name,recipient,amount,note\nDora,${to},5,May`);
  const id = await ann.proposeToTeam(await draft(payout), { title: 'Payroll', note: 'As agreed' });
  await expect(ann.call('proposals.sign', { id })).rejects.toThrow(/waits for no key/);
  await cat.sees(id, { team: { proposer: 'Ann', title: 'Payroll' }, lastSignature: 'theirs' });
  await expect.poll(() => cat.notified.at(-1).title).toBe('A new proposal');
  await cat.call('proposals.decline', { id, reason: 'Too much' });
  for (const each of [ann, bob])
    await each.sees(id, { team: { declines: [{ member: 'Cat', reason: 'Too much' }] } });

  const request = await bob.review(id);
  const { words, review } = await bob.call('approvals.show', request);
  expect(words).toMatchObject({
    proposer: 'Ann',
    note: 'As agreed',
    payees: [{ row: 2, to, name: 'Dora', note: 'May' }],
  });
  expect(JSON.stringify(review)).not.toContain('Dora');
  expect(review.warnings.filter(({ severity }) => severity === 'danger')).toEqual([]);
  expect(review.warnings).toContainEqual(expect.objectContaining({ message: 'Cat declined: “Too much”' }));
  await bob.approve(request);
  await expect(bob.call('proposals.decline', { id, reason: '' })).rejects.toThrow(/cannot be taken back/);
  await expect(bob.call('proposals.send', { id })).rejects.toThrow(ann.key);
  expect(await ann.sign(id)).toEqual({ kind: 'payout', id: payout });
  await comesTo(payout, { paid: 1 });
  for (const each of members) await each.sees(id, { state: 'confirmed' });

  // The other colleague stands in, and this time Bob proposes.
  const second = await bob.proposeToTeam(await pay(bob, 7n));
  await cat.sign(second);
  // An app cannot get the last signature, of which the inbox would know nothing.
  const app = await pairedApp(await withBridge(bob), { accounts: [from] });
  const { transaction } = JSON.parse(await cat.text(second));
  expect((await app.ask({ kind: 'sign', transaction })).message).toMatch(/sign it in that proposal/);
  const txRid = await bob.sign(second);
  for (const each of members) await each.sees(second, { state: 'confirmed' });

  // With the signers chosen in advance, the last of them sends.
  const third = await ann.proposeToTeam(await pay(ann, 9n), { signers: [ann, cat] });
  await bob.sees(third, { canSign: false });
  await cat.sign(third);
  await bob.sees(third, { state: 'confirmed' });
  expect(await received()).toEqual([5n * MILLION, 7n, 9n]);

  const withdrawn = await ann.proposeToTeam(await pay(ann, 11n));
  const tooLate = await bob.review(withdrawn);
  await ann.call('proposals.discard', { id: withdrawn });
  await bob.sees(withdrawn, { canSign: false, team: { isWithdrawn: true } });
  await expect(bob.approve(tooLate)).rejects.toThrow(/withdrawn/);

  const notesOf = async (wallet) => {
    await wallet.call('accounts.refresh');
    wallet.clock.skip(5000);
    return (await wallet.movements(from)).map(({ note }) => note).filter(Boolean);
  };
  await expect.poll(() => notesOf(cat), { interval: 300 }).toEqual(['May']);
  const paidOut = async () => (await cat.movements(from)).find(({ amount }) => amount === 5n * MILLION);
  await expect.poll(async () => (await paidOut()).counterparty).toEqual({ id: to, name: 'Dora' });
  expect(await cat.call('contacts.list')).toEqual([]);
  const { opIndex } = (await cat.movements(from)).find((each) => each.txRid === txRid);
  await cat.call('activity.setNote', { operation: { txRid, opIndex }, note: 'Invoice 12' });
  await expect.poll(() => notesOf(ann), { interval: 300 }).toEqual(['Invoice 12', 'May']);
  await ann.call('activity.setNote', { operation: { txRid, opIndex }, note: '' });
  await expect.poll(() => notesOf(cat), { interval: 300 }).toEqual(['May']);

  // A newcomer gets what is open, and the admin can hand over.
  const open = await ann.proposeToTeam(await pay(ann, 13n), { title: 'Open' });
  const dan = await newMember('Dan');
  await enrol(ann, [dan], folder);
  await dan.sees(open, { canSign: false, team: { title: 'Open' } });
  await expect(bob.call('teams.invite', { id: teamId })).rejects.toThrow(/Only the team’s admin/);
  await expect(ann.call('teams.leave', { id: teamId })).rejects.toThrow(/Make another member the admin/);
  await ann.call('teams.makeAdmin', {
    id: teamId,
    member: (await teamOf(ann)).members.find(({ name }) => name === 'Bob').key,
  });
  await seesTeam(bob, { isAdmin: true });
  await bob.call('teams.remove', { id: teamId, member: (await teamOf(bob)).members[0].key });
  await seesTeam(ann, { status: 'removed' });
  await cat.sees(open, { canSign: false, team: { isWithdrawn: true } });
});
