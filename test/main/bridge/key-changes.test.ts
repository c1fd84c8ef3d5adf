import { expect, test } from 'vitest';
import { soleOwner } from '../../../shared/descriptors.ts';
import { bridgedWallet, http, pairedApp, payment } from '../../support/bridge.ts';

const change = async (wallet, account, change) => {
  await wallet.confirm(await wallet.call('access.change', { account, change }));
  await wallet.call('accounts.refresh');
};

test('an app follows its account to a new main key, and loses an account that the wallet has lost', async () => {
  const wallet = await bridgedWallet();
  const secondKey = await wallet.newKey();
  const second = await wallet.register(wallet.chainRid, secondKey);
  const app = await pairedApp(wallet, { accounts: [wallet.from, second] });
  const given = async () => (await app.call('GET', 'accounts')).body.accounts.map(({ keys }) => keys);

  const newKey = await wallet.newKey();
  await change(wallet, wallet.from, { kind: 'replaceMain', descriptor: soleOwner(newKey) });
  expect(await given()).toEqual([[newKey], [secondKey]]);
  const transaction = await payment(wallet, 5n);
  expect(await app.ask({ kind: 'send', transaction, signer: wallet.key })).toMatchObject({
    code: 'not-granted',
    message: expect.stringContaining('connect again'),
  });
  const [sent] = await Promise.all([app.ask({ kind: 'send', transaction }), wallet.yes()]);
  expect(sent.height).toBeGreaterThan(0);

  await wallet.call('keys.remove', { id: secondKey, passphrase: null });
  expect(await given()).toEqual([[newKey]]);
  const [{ id, lostAccounts }] = await wallet.call('bridge.apps');
  expect(lostAccounts).toHaveLength(1);
  await wallet.call('bridge.share', { id, accounts: [wallet.from, second], mayBroadcast: true });
  expect(await wallet.call('bridge.apps')).toMatchObject([
    { shares: [wallet.from], mayBroadcast: true, lostAccounts: [] },
  ]);

  const revokeFor = (keys, accounts = []) => wallet.call('bridge.revokeFor', { keys, accounts });
  expect(await revokeFor([wallet.key], [second])).toEqual([]);
  expect(await revokeFor([newKey])).toMatchObject([{ name: 'Shop' }]);
  expect((await app.call('GET', 'accounts')).status).toBe(401);

  for (const name of ['One script', 'Another'])
    await http(wallet.url, 'POST', 'pairings', { body: { name } });
  expect(await wallet.call('bridge.pairings')).toHaveLength(2);
});
