import { execFile } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { encodeTransaction } from '../../main/postchain/transaction.ts';
import { findElectron } from '../../scripts/setup/electron.js';
import { root } from '../../scripts/setup/run.js';
import { checkAccessibility } from './support/accessibility.ts';
import { approve, createWallet, trySandbox } from './support/steps.ts';
import { expect, test } from './support/test.ts';

/** As the system opens a link or a file: with a second instance, which hands it over and ends. */
function openWith(app, what) {
  const { path, flags } = findElectron();
  const env = { ...process.env, LATCHKEY_HOME: app.home };
  return promisify(execFile)(path, [root, ...flags, '--', what], { env });
}

const chooseInMenu = (app, label) =>
  app.electron.evaluate(({ Menu }, label) => {
    const items = Menu.getApplicationMenu().items.flatMap(({ submenu }) => submenu.items);
    items.find((item) => item.label === label).click();
  }, label);

test('links, files and the menu reach the one running wallet, which remembers its window', async ({
  app,
  folder,
}) => {
  const phrase = await createWallet(app);
  await trySandbox(app);
  const [{ id, chain, balances, keys }] = await app.call('accounts.list');
  const shop = (await app.call('contacts.list')).find(({ chainRid }) => chainRid === chain.rid).accountId;
  const asset = balances[0].asset.id;

  await chooseInMenu(app, 'Search…');
  await app.page.getByRole('combobox').fill('link');
  await checkAccessibility(app, 'search');
  await app.page.keyboard.press('Enter');
  await app.press('Make a payment link');
  await checkAccessibility(app, 'payment-link');
  await app.submit({ 'Amount, if you ask for one': '2,5' }, 'Copy link');
  await expect
    .poll(() => app.clipboard())
    .toBe(`latchkey:pay?chain=${chain.rid}&to=${id}&asset=${asset}&amount=2500000`);

  await openWith(app, (await app.clipboard()).replace(id, shop));
  await expect(app.dialog).toContainText('Send 2.5 PLAY to Practice shop');
  await expect(app.dialog).toContainText('A link asked for this payment');
  // A second link waits behind the review.
  await openWith(app, 'latchkey:pay?chain=11');
  await approve(app);
  await app.press('Done');
  await expect(app.alert).toContainText('its “chain” is missing or malformed');
  await checkAccessibility(app, 'payment-link-refused');
  await app.dismiss();

  const file = join(folder, 'request');
  const operations = [{ name: 'ft4.admin.add_rate_limit_points', args: [Buffer.from(id, 'hex'), 1] }];
  const signers = keys.map((key) => Buffer.from(key, 'hex'));
  await writeFile(file, encodeTransaction({ chainRid: chain.rid, operations, signers, signatures: [] }));
  await openWith(app, file);
  await expect(app.dialog).toContainText('Call ft4.admin.add_rate_limit_points');
  await app.dismiss();

  await app.call('keys.importPhrase', { phrase: `${phrase}x`, chrOnly: false }).catch(() => {});
  await chooseInMenu(app, 'Settings…');
  const entries = app.page.getByRole('navigation').getByRole('button');
  await expect(entries).toHaveCount(9);
  await app.toggle('Developer mode');
  await expect(entries.last()).toHaveText('Console');
  await expect(() => chooseInMenu(app, 'Console')).toPass();
  await expect(app.title).toHaveText('Console');
  await app.go('Settings');
  await app.press('Copy diagnostics');
  await expect.poll(() => app.clipboard()).toMatch(/^Latchkey \d.* keys\.importPhrase: InvalidPhraseError/s);
  expect(await app.clipboard()).not.toContain(`${phrase.split(' ').at(-1)}x`);
  await checkAccessibility(app, 'settings-about');

  const size = ({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize();
  await app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(1000, 700));
  await expect.poll(() => app.electron.evaluate(size)).toEqual([1000, 700]);
  await app.restart();
  await expect(app.title).toHaveText('Home');
  expect(await app.electron.evaluate(size)).toEqual([1000, 700]);
});
