import { expect, test } from 'vitest';
import { practiceWallet, startWallet } from '../../support/wallet.ts';

const SANDBOX_ADMIN = '02'.repeat(32);

async function chainOf(wallet, name) {
  return (await wallet.call('networks.list'))[0].chains.find((chain) => chain.name === name).rid;
}

test('an id has one name on all its chains, and another id has another', async () => {
  const wallet = await practiceWallet();
  const harbour = await chainOf(wallet, 'Harbour');
  await wallet.register(harbour, await wallet.newKey());
  const there = await wallet.register(harbour, wallet.key);
  const names = async () => (await wallet.call('accounts.list')).map(({ name }) => name);
  expect(await names()).toEqual(['Account 1', 'Account 2', 'Account 1']);
  await wallet.call('accounts.rename', { account: there, name: 'Savings' });
  expect(await names()).toEqual(['Savings', 'Account 2', 'Savings']);
});

test("a stranger's token is unsolicited unless it is the account's first or the user shows it, and a hidden one is told of", async () => {
  const wallet = await practiceWallet();
  const { chainRid, asset, call } = wallet;
  const key = await wallet.newKey();
  const receiver = await wallet.register(chainRid, key);
  await call('keys.importHex', { hex: SANDBOX_ADMIN, kind: 'chromia' });
  const issue = async (issuance) => wallet.confirm(await call('assets.issue', { chainRid, issuance }));
  await issue({ kind: 'register', name: 'Gold', symbol: 'GOLD', decimals: 0, iconUrl: '' });
  const gold = (await call('assets.list', { chainRid })).assets.at(-1);
  const { from } = wallet;
  await issue({ kind: 'mint', to: from.accountId, assetId: gold.id, amount: 1n });
  await wallet.confirm(
    await call('payments.draft', { from, to: receiver.accountId, assetId: gold.id, amount: 1n }),
  );
  await wallet.confirm(await wallet.draft(5n, receiver.accountId));
  await expect.poll(() => wallet.movements(receiver)).toHaveLength(2);
  expect(await wallet.account(wallet.from)).toMatchObject({ unsolicited: [] });

  // To a second wallet that watches the receiver, the sender is a stranger.
  const watcher = await startWallet();
  await watcher.create();
  const [url] = new Set(wallet.requests.map(({ url }) => new URL(url).origin));
  await watcher.call('networks.addChain', { url, chain: chainRid, name: 'Practice' });
  await watcher.call('accounts.watch', { chainRid, who: receiver.accountId, name: 'Theirs' });
  await expect.poll(() => watcher.account(receiver)).toMatchObject({ unsolicited: [asset.id] });
  expect(await wallet.account(receiver)).toMatchObject({ unsolicited: [] });

  await watcher.call('assets.setHidden', { chainRid, assetId: asset.id, hidden: false });
  expect(await watcher.account(receiver)).toMatchObject({ unsolicited: [], hidden: [] });
  await call('assets.setHidden', { chainRid, assetId: asset.id, hidden: true });
  expect(await wallet.account(receiver)).toMatchObject({
    balances: [{ asset: { symbol: 'GOLD' } }],
    hidden: [{ id: asset.id }],
  });
});

test("the practice shop is the sandbox's own, whatever the contacts are called", async () => {
  const { call, chainRid, shop } = await practiceWallet();
  await call('contacts.save', { chainRid, who: 'AB'.repeat(32), name: 'Aaron' });
  await call('contacts.removePerson', { name: 'Practice shop' });
  expect(await call('contacts.list')).toMatchObject([{ name: 'Aaron' }]);
  expect(await call('accounts.practiceShop', { chainRid })).toBe(shop);
});

test('a contact is renamed on all its chains or none, and is not known on a chain where it was not saved', async () => {
  const wallet = await practiceWallet();
  const { call, chainRid, from } = wallet;
  const harbour = await chainOf(wallet, 'Harbour');
  const id = 'AB'.repeat(32);
  await call('contacts.save', { chainRid: harbour, who: id, name: 'Ann' });
  await expect(call('payments.findRecipient', { from, typed: 'ann' })).rejects.toThrow(
    'Ann is a contact on other chains only',
  );
  expect(await call('payments.findRecipient', { from, typed: id })).toMatchObject([
    { name: null, warnings: [{ code: 'first-time-recipient' }] },
  ]);

  await call('contacts.save', { chainRid, who: id, name: 'Ann' });
  await call('contacts.save', { chainRid: harbour, who: 'CD'.repeat(32), name: 'Bob' });
  const names = async () =>
    (await call('contacts.list')).filter(({ accountId }) => accountId === id).map(({ name }) => name);
  await expect(call('contacts.renamePerson', { from: 'Ann', name: 'Bob' })).rejects.toThrow(
    'name of another account',
  );
  expect(await names()).toEqual(['Ann', 'Ann']);
  await call('contacts.renamePerson', { from: 'Ann', name: 'Anna' });
  expect(await names()).toEqual(['Anna', 'Anna']);
});
