import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ChainClient } from '../../main/postchain/client.ts';
import { ABANDON } from '../support/phrases.ts';
import { config, app as entry, template } from '../support/template.ts';
import { checkAccessibility } from './support/accessibility.ts';
import { approve, importWallet } from './support/steps.ts';
import { expect, test } from './support/test.ts';

const ACCEPT = 'I have read the warning and accept the risk';
const TICK = { name: 'tick', args: [] };

test('get_version is missing before height 20 and answers after it, with no restart', async ({
  app,
  startNode,
  folder,
}) => {
  const file = join(folder, 'config.template.xml');
  await writeFile(file, template([config(0, entry('v0_0_1')), config(20, entry('v0_0_2'))], { wipe: true }));
  const node = await startNode('--config', file);
  const client = new ChainClient({ nodeUrls: node.url, chainRid: node.chains[0].rid });
  const tickUntil = async (height) => {
    while ((await client.lastBlock()).height < height) await client.signAndSend(TICK, []);
  };
  const mount = app.page.getByRole('row', { name: 'get_version, query' });

  await importWallet(app, ABANDON);
  await app.press(/^Add a chain by URL/);
  await app.submit({ 'Node URL': node.url, Name: 'Shop' }, 'Add chain');
  await expect(app.title).toHaveText('Home');
  await tickUntil(18);
  await app.go('Console');
  await expect(app.page.getByRole('row', { name: 'tick, operation' })).toBeVisible();
  await expect(mount).toBeHidden();

  await app.page.getByRole('row', { name: 'tick, operation' }).click();
  await app.press('Review');
  await expect(app.title).toHaveText('Review before signing');
  await tickUntil(20);
  await app.toggle(ACCEPT);
  await app.press('Approve and sign');
  await expect(app.dialog).toContainText('The chain was updated while your last review was open');
  expect((await client.lastBlock()).height).toBe(20);
  await checkAccessibility(app, 'review-again');
  await expect(app.field(ACCEPT)).not.toBeChecked();
  await app.toggle(ACCEPT);
  await approve(app);
  await app.press('Done');

  await mount.click();
  await app.press('Run');
  await expect(app.region('Result')).toContainText('"0.0.2"');

  const notice = app.page.getByRole('button', { name: 'Shop was updated' });
  await notice.click();
  await checkAccessibility(app, 'chain-updated');
  await app.press('Dismiss');
  await expect(notice).toBeHidden();
});

test('a network is added, scanned and tuned, and a receipt from it is saved and checked', async ({
  app,
  startNode,
  folder,
}) => {
  const node = await startNode('--nodes', '4');
  await importWallet(app, ABANDON);
  await app.press(/^Add a chain by URL/);
  await app.submit({ 'Node URL': node.url, Chain: '1', Name: 'Mine' }, 'Add chain');
  await app.press('Open an account');
  await app.press('Review');
  await approve(app);
  await expect(app.dialog).toContainText('No network record');
  await app.press('Done');
  await app.call('networks.removeChain', { chainRid: node.chains[0].rid });

  await app.go('Networks');
  await app.press('Add a network');
  await app.toggle('With a directory');
  await checkAccessibility(app, 'add-network');
  await app.submit({ Nodes: node.url, Name: 'Devnet' }, 'Add network');
  await expect(app.dialog).toBeHidden();

  await app.press('Browse chains');
  await app.press('Scan for my accounts');
  await expect(app.dialog.getByRole('status')).toContainText('Your keys have accounts on 1.');
  await checkAccessibility(app, 'browse-chains');
  await app.field('Search by name or id').fill('pract');
  await expect(app.dialog.getByRole('listitem')).toHaveText([/Practice1 account of yours/]);
  await app.press('Add');
  await expect(app.button('Added')).toBeDisabled();
  await app.press('Done');

  await app.pick('More for Devnet', 'Settings');
  await app.pick(/Failover/, 'Query majority');
  await app.front.getByText('Explorer links').click();
  await app.submit({ 'A transaction’s page': 'http://explorer.invalid/{id}' }, 'Save');
  await expect(app.alert).toContainText('must have https://');
  await checkAccessibility(app, 'network-settings');
  await app.submit({ 'A transaction’s page': 'https://explorer.invalid/{id}' }, 'Save');
  await expect(app.dialog).toBeHidden();

  await app.press('Nodes');
  await app.pick(/Chain$/, 'Practice');
  await expect(app.dialog.getByRole('row', { name: /Up 2 \d+ ms/ })).toHaveCount(4);
  await checkAccessibility(app, 'nodes');
  await app.press('Done');

  await app.go('Activity');
  await app.activity.first().getByRole('button').click();
  await expect(app.dialog).toContainText('Two other chains keep a record of its block');
  await checkAccessibility(app, 'assurance');
  await app.electron.evaluate(({ shell }) => {
    shell.openExternal = async (url) => Object.assign(globalThis, { opened: url });
  });
  await app.press('Open in the explorer');
  await expect
    .poll(() => app.electron.evaluate(() => globalThis.opened))
    .toMatch(/^https:\/\/explorer\.invalid\/[0-9A-F]{64}$/);
  const path = join(folder, 'receipt.json');
  await app.answerFileDialogs(path);
  await app.press('Save the receipt…');
  await expect(app.page.getByText('Saved receipt.json')).toBeVisible();
  await app.press('Done');

  async function check() {
    await app.press('Check a receipt');
    await app.chooseFile('receipt', path);
    await app.press('Check');
    await expect(app.title).toHaveText('Receipt from a file');
  }
  await check();
  await expect(app.dialog).toContainText('the keys that the network’s directory names');
  await app.press('Done');
  const { id } = (await app.call('networks.list')).at(-1);
  await app.call('networks.setEnabled', { id, enabled: false });
  await check();
  await expect(app.dialog).toContainText('This receipt vouches for itself');
  await checkAccessibility(app, 'receipt-offline');
});
