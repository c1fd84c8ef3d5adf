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
  expect(lostAccounts).toEqual([expect.stringMatching(/ on Practice$/)]);
  await wallet.call('bridge.share', { id, accounts: [wallet.from, second], mayBroadcast: true });
  expect(await wallet.call('bridge.apps')).toMatchObject([
    { shares: [wallet.from], mayBroadcast: true, lostAccounts: [] },
  ]);

  for (const name of ['One script', 'Another'])
    await http(wallet.url, 'POST', 'pairings', { body: { name } });
  expect(await wallet.call('bridge.pairings')).toHaveLength(2);
});

test('a rescue disconnects the apps of the leaked key alone, and that key is offered no more', async () => {
  const wallet = await bridgedWallet();
  const sound = await wallet.register(wallet.chainRid, await wallet.newKey());
  const [exposed, other] = [await pairedApp(wallet), await pairedApp(wallet, { accounts: [sound] })];
  const { words, asks } = await wallet.call('keys.beginPhrase');
  await wallet.call('keys.finishPhrase', { answers: asks.map((position) => words[position]) });

  await wallet.approve(await wallet.call('rescue.request', { leaked: [wallet.key] }));
  expect((await exposed.call('GET', 'accounts')).status).toBe(401);
  expect((await other.call('GET', 'accounts')).status).toBe(200);
  const offers = await wallet.call('bridge.offers', { chainRid: wallet.chainRid });
  expect(offers.flatMap(({ keys }) => keys)).not.toContain(wallet.key);
});
