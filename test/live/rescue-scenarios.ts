import { expect, test } from 'vitest';
import { ALL_TIME } from '../support/books.ts';
import { thiefWith } from '../support/thief.ts';

/** `setUp()` gives a wallet with two accounts, of which the first holds 1,000 units. */
export function rescueScenarios(setUp, library) {
  test('a rescue shuts out a leaked phrase, and the keys that a thief added before and after its review', async () => {
    const { wallet, client, ownKey, assetId, from, other, draft } = await setUp();
    const stolen = await wallet.call('keys.revealKey', { id: ownKey, passphrase: null });
    const thief = thiefWith(stolen, { client, library, accountId: from.accountId });
    // An export ends once the account has had its first reading, which raises no alarm.
    await wallet.call('activity.export', { account: from, period: ALL_TIME, format: 'csv' });
    const early = await thief.addKey();
    expect(await early.pay(other.accountId, assetId, 1n)).toBe('confirmed');

    await expect
      .poll(() => wallet.call('alarms.list'))
      .toMatchObject([
        {
          lines: [
            { kind: 'access', actor: { kind: 'own key' } },
            { kind: 'payment', actor: { kind: 'other key' } },
          ],
        },
      ]);

    const [{ id: leaked }] = (await wallet.call('keys.list')).phrases;
    await wallet.newPhrase();
    const plan = await wallet.call('rescue.request', { leaked: [leaked] });
    expect((await wallet.reviewOf(plan)).parts.map(({ account }) => account.id)).toEqual([
      from.accountId,
      other.accountId,
    ]);
    const late = await thief.addKey();
    await wallet.approve(plan);

    await expect
      .poll(() => wallet.call('rescue.steps', { purpose: 'rescue' }))
      .toMatchObject([{ state: 'done' }, { state: 'done' }]);
    for (const each of [thief, early, late])
      expect(await each.pay(other.accountId, assetId, 1n)).toBe('rejected');
    await wallet.confirm(await draft(9n));
    await expect.poll(() => wallet.holdings(from)).toEqual([990n]);
  });
}
