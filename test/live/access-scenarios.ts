import { expect, test } from 'vitest';
import { newAccountId } from '../../main/tokens/ft4/descriptor.ts';
import { soleOwner } from '../../shared/descriptors.ts';

/** `setUp(kind)` gives a wallet with a funded account whose main key is of that kind. */
export function accessScenarios(setUp) {
  const signersOf = ({ review }) => review.signers.map(({ id }) => id);

  test.for([
    ['chromia', 'evm'],
    ['evm', 'chromia'],
  ])(
    'a main key (%s) lets 2 of 3 others (%s) pay once, and is then replaced by one of them',
    async ([kind, otherKind]) => {
      const { wallet, ownKey, from: account, draft } = await setUp(kind);
      const change = async (change) =>
        wallet.confirm(await wallet.call('access.change', { account, change }));
      const descriptors = async () => (await wallet.call('access.show', { account })).descriptors;
      const signers = [
        await wallet.newKey(otherKind),
        await wallet.newKey(otherKind),
        await wallet.newKey(otherKind),
      ];
      const rules = [{ variable: 'op_count', operator: 'le', value: 1n }];
      await change({ kind: 'add', descriptor: { kind: 'multi', signers, required: 2, flags: ['T'], rules } });
      expect(signersOf(await wallet.confirm(await draft(1n)))).toEqual(signers.slice(0, 2));

      const byOldKey = await draft(2n);
      expect((await wallet.reviewOf(byOldKey)).signers).toMatchObject([{ id: ownKey }]);
      await change({ kind: 'replaceMain', descriptor: soleOwner(signers[0]) });
      expect(await descriptors()).toMatchObject([{ isMain: true, signers: [signers[0]] }]);
      const txRid = await wallet.approve(byOldKey);
      // An EVM signature is known to be void as soon as its descriptor is gone, whatever the node says.
      await expect
        .poll(async () => (await wallet.call('activity.receipt', { txRid })).progress.cause?.name)
        .toMatch(/^(UnknownDescriptor|Superseded)$/);
      expect(signersOf(await wallet.confirm(await draft(3n)))).toEqual([signers[0]]);
      await expect.poll(() => wallet.holdings(account)).toEqual([996n]);
    },
  );

  test('a key that is spent can be removed by the main key', async () => {
    const { wallet, from: account, draft } = await setUp();
    const change = async (change) => wallet.confirm(await wallet.call('access.change', { account, change }));
    const descriptors = async () => (await wallet.call('access.show', { account })).descriptors;
    const rules = [{ variable: 'op_count', operator: 'le', value: 1n }];
    await change({ kind: 'add', descriptor: { ...soleOwner(await wallet.newKey()), flags: ['T'], rules } });
    await wallet.confirm(await draft(1n));

    const [, spent] = await descriptors();
    expect(spent.state).toBe('spent');
    await change({ kind: 'remove', id: spent.id });
    expect(await descriptors()).toMatchObject([{ isMain: true }]);
  });

  test("a login on the dapp's named terms pays, is found by its descriptor, and logs out", async () => {
    const { wallet, from: account, draft } = await setUp('evm');
    await wallet.confirm(
      await wallet.call('logins.begin', { account, terms: { config: 'spend' }, keeping: 'stored' }),
    );
    const [, login] = (await wallet.call('access.show', { account })).descriptors;
    expect(signersOf(await wallet.confirm(await draft(1n)))).toEqual(login.signers);
    const watching = wallet.call('accounts.watch', {
      chainRid: account.chainRid,
      who: login.id,
      name: 'Found',
    });
    await expect(watching).rejects.toThrow('That account is in this wallet already.');

    await wallet.call('logins.end', { key: login.signers[0] });
    await expect.poll(() => wallet.call('logins.list', { account })).toEqual([]);
    expect((await wallet.call('access.show', { account })).descriptors).toHaveLength(1);
  });

  test('a deposit that nobody expected is found, and claimed in the cheapest way', async () => {
    const { wallet, from, draft } = await setUp();
    const key = await wallet.newKey('evm');
    const account = { chainRid: from.chainRid, accountId: newAccountId(soleOwner(key)) };
    await wallet.confirm(await draft(100n, account.accountId));
    await expect.poll(() => wallet.call('attention.list')).toContainEqual(expect.objectContaining({ key }));
    await wallet.confirm(await wallet.call('registration.claim', { chainRid: from.chainRid, key }));
    await expect
      .poll(async () => (await wallet.account(account))?.balances)
      .toMatchObject([{ amount: 100n }]);
    await expect
      .poll(() => wallet.movements(account))
      .toMatchObject([{ counterparty: { id: from.accountId } }]);
  });

  test('an account is opened by a deposit, and another for a fee, across a restart', async () => {
    const { wallet, assetId, from, draft } = await setUp();
    for (const [kind, keyKind, left] of [
      ['deposit', 'chromia', 100n],
      ['fee', 'evm', 90n],
    ]) {
      const application = {
        signers: [await wallet.newKey(keyKind)],
        required: 1,
        way: { kind, assetId },
        login: null,
      };
      const { account } = await wallet.call('registration.start', { chainRid: from.chainRid, application });
      expect(await wallet.call('registration.progress', { account })).toMatchObject({
        send: { amount: 100n },
      });
      await expect(wallet.call('registration.finish', { account })).rejects.toThrow(
        /No deposit that qualifies/,
      );
      await wallet.confirm(await draft(100n, account.accountId));
      await wallet.restart();
      const { review } = await wallet.confirm(await wallet.call('registration.finish', { account }));
      const fee = review.effects[0].details.find(({ label }) => label === 'Fee');
      expect(fee.value).toMatch(kind === 'fee' ? /^0\.00001 / : /^None$/);
      await expect.poll(() => wallet.call('registration.list')).toEqual([]);
      await expect.poll(() => wallet.holdings(account)).toEqual([left]);
    }
  });
}
