import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ChainClient } from '../../main/postchain/client.ts';
import { thiefWith } from '../support/thief.ts';
import { checkAccessibility } from './support/accessibility.ts';
import { approve, createWallet, trySandbox } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('from the tray the wallet goes on watching, shows who acted, and its check-up removes the key', async ({
  launch,
  folder,
}) => {
  const app = await launch({ XDG_CONFIG_HOME: folder });
  await createWallet(app);
  await trySandbox(app);
  const [{ id: accountId, chain, balances, keys }] = await app.call('accounts.list');
  const [{ nodeUrls }] = await app.call('networks.list');
  const shop = (await app.call('contacts.list')).find(({ chainRid }) => chainRid === chain.rid).accountId;
  const client = new ChainClient({ nodeUrls, chainRid: chain.rid });
  const thief = thiefWith(await app.call('keys.revealKey', { id: keys[0], passphrase: null }), {
    client,
    accountId,
  });

  await app.go('Settings');
  await app.toggle('Keep watching when the window is closed');
  await expect(app.front).toContainText('It starts in the tray');
  if (process.platform === 'linux') {
    await app.toggle('Start with the computer');
    await expect(app.page.getByRole('switch', { name: 'Start with the computer' })).toBeChecked();
    expect(readdirSync(join(folder, 'autostart'))).toHaveLength(1);
  }
  await checkAccessibility(app, 'settings-watching');
  const window = (method) =>
    app.electron.evaluate(({ BrowserWindow }, method) => BrowserWindow.getAllWindows()[0][method](), method);
  await window('close');
  await expect.poll(() => window('isVisible')).toBe(false);
  await thief.addKey();
  await thief.pay(shop, balances[0].asset.id, 500_000_000n);
  await expect.poll(async () => (await app.call('alarms.list'))[0]?.lines.length).toBe(2);
  await window('show');

  await app.go('Home');
  const alarm = app.page.getByRole('region', { name: /^Alarm/ });
  await expect(alarm).toContainText('Sent 500 PLAY to Practice shop');
  await expect(alarm).toContainText(/Secure my account.*Access given/);
  await checkAccessibility(app, 'alarm');
  await app.press('I also use this key elsewhere');
  await checkAccessibility(app, 'alarm-quiet');
  await app.press('Stop these alarms');
  await expect(alarm).not.toContainText('Sent 500');
  await app.press('Show who has access');
  await expect(app.front).toContainText('Added from outside this wallet');
  await expect(app.button('Secure my account')).toBeVisible();
  await checkAccessibility(app, 'access-stranger');
  await app.press('What has it done?');
  await checkAccessibility(app, 'key-activity');
  await app.press(/^Access given/);
  await expect(app.dialog).toContainText('Key 1, outside this wallet');
  await checkAccessibility(app, 'access-change');
  await app.dismiss();

  await app.press('Check-up');
  await expect(app.dialog).toContainText('Never expires');
  await expect(app.button('Secure my account')).toBeVisible();
  await checkAccessibility(app, 'check-up');
  await app.press('Remove');
  await approve(app);
  await app.press('Done');
  await app.go('Home');
  await app.press('That was me');
  await expect(app.dialog).toContainText('Access given');
  await app.press('Yes, end the alarm');
  await expect(alarm).toBeHidden();
});
