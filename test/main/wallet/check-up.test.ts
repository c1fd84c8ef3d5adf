import { join } from 'node:path';
import { expect, test } from 'vitest';
import { soleOwner } from '../../../shared/descriptors.ts';
import { DAY } from '../../support/cosigners.ts';
import { practiceWallet, temporaryFolder } from '../../support/wallet.ts';

test('the check-up finds lasting, unused and spending keys on every chain, and one approval removes them', async () => {
  const wallet = await practiceWallet();
  const { call, from } = wallet;
  const [{ chains }] = await call('networks.list');
  const old = await wallet.register(chains.find(({ library }) => library === 'FT3').rid, wallet.key);
  expect(await call('checkUp.run')).toEqual({ keys: [], backup: null, unreached: [] });

  for (const account of [from, from, old]) {
    const change = { kind: 'add', descriptor: soleOwner(await wallet.newKey()) };
    await wallet.confirm(await call('access.change', { account, change }));
  }
  for (const flags of [['T'], []])
    await wallet.confirm(
      await call('logins.begin', {
        account: from,
        terms: { flags, lifetimeMs: 200 * DAY },
        keeping: 'stored',
      }),
    );
  const risks = async () => (await call('checkUp.run')).keys.map(({ risks }) => risks.join()).sort();
  expect(await risks()).toEqual(['login moves tokens', 'never expires', 'never expires', 'never expires']);

  await call('activity.export', { account: null, period: { from: null, until: null }, format: 'csv' });
  wallet.clock.skip(91 * DAY);
  await wallet.confirm(await wallet.draft(1n));
  await expect
    .poll(risks)
    .toEqual(['login moves tokens', ...Array(3).fill('never expires,unused'), 'unused']);

  const keys = (await call('checkUp.run')).keys.map(({ ref, id }) => ({ account: ref, id }));
  const request = await call('checkUp.remove', { keys });
  expect((await wallet.reviewOf(request)).effects[0].sentence).toBe('Remove 5 keys from 2 accounts');
  expect((await wallet.reviewOf(request)).parts[1].summary).toBe(
    'The right of Key 4 to manage the account and move tokens ends',
  );
  const { parts } = await wallet.approve(request);
  for (const { txRid } of parts) await wallet.reaches(txRid, 'confirmed');
  for (const account of [from, old])
    expect((await call('access.show', { account })).descriptors).toMatchObject([{ signers: [wallet.key] }]);
  await call('activity.export', { account: null, period: { from: null, until: null }, format: 'csv' });
  expect([await risks(), await call('alarms.list')]).toEqual([[], []]);
  await expect(call('checkUp.remove', { keys: [{ account: old, id: old.accountId }] })).rejects.toThrow(
    /must stay/,
  );
});

test('a backup is stale while it lacks a key', async () => {
  const wallet = await practiceWallet();
  const backup = async () => (await wallet.call('checkUp.run')).backup;
  await wallet.call('keys.importHex', { kind: 'chromia', hex: '05'.repeat(32) });
  expect(await backup()).toEqual({ at: null, missing: [expect.any(String)] });
  wallet.picked = join(temporaryFolder(), 'backup');
  await wallet.call('backup.save', { password: 'correct horse battery', passphrase: null });
  expect(await backup()).toBeNull();
  await wallet.newKey();
  expect(await backup()).toEqual({ at: expect.any(Number), missing: [expect.any(String)] });
});
