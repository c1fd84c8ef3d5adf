import { expect, test } from 'vitest';
import { recordedKeys } from '../../support/recordings.ts';
import { practiceWallet } from '../../support/wallet.ts';

const find = (wallet, typed) => wallet.call('payments.findRecipient', { from: wallet.from, typed });
const codesFor = async (wallet, id) => (await find(wallet, id))[0].warnings.map(({ code }) => code);

test('an id is taken with 0x, as a Rell literal, with spaces and in either case', async () => {
  const wallet = await practiceWallet();
  const { shop } = wallet;
  for (const typed of [`0x${shop.toLowerCase()}`, `x"${shop}"`, ` ${shop.replace(/.{8}/g, '$& ')}\n`]) {
    expect(await find(wallet, typed)).toEqual([
      { id: shop, name: 'Practice shop', via: 'id', warnings: [], demandsMemo: false },
    ]);
  }
});

test('a recipient that cannot be one is refused with its cause', async () => {
  const wallet = await practiceWallet();
  const causes = [
    ['', /Enter an account id/],
    [wallet.shop.slice(2), /This has 62/],
    [wallet.shop.slice(1), /an odd number/],
    [`${wallet.shop.slice(1)}O`, /Character 64 is not a hex digit/],
    ['Practice shed', /No contact on this chain has that name/],
    ['vitalik.eth', /not an account id, a public key or an EVM address/],
    [recordedKeys.alice.pubKey, /No account on this chain belongs to that public key/],
    [wallet.from.accountId, /sending from/],
    [wallet.key, /sending from/],
  ];
  for (const [typed, cause] of causes) await expect(find(wallet, typed)).rejects.toThrow(cause);
});

test('what the chain would refuse is refused before the review', async () => {
  const wallet = await practiceWallet();
  const { from, shop, asset, chainRid } = wallet;
  await expect(wallet.draft(1n, from.accountId)).rejects.toThrow(/sending from/);
  await expect(wallet.draft(1n, 'AB'.repeat(32))).rejects.toThrow(/No account on this chain has that id/);
  await expect(wallet.draft(1_000_000_001n)).rejects.toThrow(/less than 1\s000\.000001/);
  await expect(wallet.call('payments.draft', { from, to: shop, assetId: 'AB', amount: 1n })).rejects.toThrow(
    /no such asset/,
  );

  const watched = { chainRid, accountId: shop };
  await wallet.call('accounts.watch', { chainRid, who: shop, name: 'Shop' });
  await wallet.call('accounts.faucet', { account: watched });
  const payment = { from: watched, to: from.accountId, assetId: asset.id, amount: 1n };
  expect((await wallet.call('payments.draft', payment)).offer.reason).toMatch(/can only watch it/);
});

test('paying someone makes them known, and being paid by them does not', async () => {
  const wallet = await practiceWallet();
  const key = await wallet.newKey();
  const stranger = await wallet.register(wallet.chainRid, key);
  await wallet.call('accounts.faucet', { account: stranger });
  const dust = { from: stranger, to: wallet.from.accountId, assetId: wallet.asset.id, amount: 1n };
  await wallet.confirm(await wallet.call('payments.draft', dust));
  await expect.poll(() => wallet.movements(wallet.from)).toHaveLength(2);
  await expect(wallet.call('accounts.forget', { account: stranger })).rejects.toThrow(/Remove the key first/);
  await wallet.call('keys.remove', { id: key, passphrase: null });
  await wallet.call('accounts.forget', { account: stranger });

  expect(await codesFor(wallet, stranger.accountId)).toEqual(['first-time-recipient']);
  await wallet.confirm(await wallet.draft(1n, stranger.accountId));
  await expect.poll(() => codesFor(wallet, stranger.accountId)).toEqual([]);
});

test("an id that looks like a contact's is a danger", async () => {
  const wallet = await practiceWallet();
  const [{ warnings }] = await find(
    wallet,
    `${wallet.shop.slice(0, 4)}${'0'.repeat(56)}${wallet.shop.slice(-4)}`,
  );
  expect(warnings).toMatchObject([{ severity: 'danger', message: expect.stringContaining('Practice shop') }]);
});

test('a name stands for one contact on a chain, and is stored as text whatever it holds', async () => {
  const wallet = await practiceWallet();
  const save = (name) =>
    wallet.call('contacts.save', { chainRid: wallet.chainRid, who: 'AB'.repeat(32), name });
  await expect(save('practice SHOP')).rejects.toThrow(/name of another account/);
  await expect(save('  ')).rejects.toThrow('Enter a name.');
  await save(`'); DROP TABLE contacts; --`);
  expect(await find(wallet, 'AB'.repeat(32))).toMatchObject([{ name: `'); DROP TABLE contacts; --` }]);
});
