import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { findElectron } from '../../scripts/setup/electron.js';
import { ABANDON } from '../support/phrases.ts';
import { checkAccessibility } from './support/accessibility.ts';
import { approve, begin, importWallet, saveBackup, trySandbox } from './support/steps.ts';
import { expect, test } from './support/test.ts';

/** The first two that MetaMask makes of this phrase. */
const METAMASK_ADDRESSES = [
  '9858EFFD232B4033E47D90003D41EC34ECAEDA94',
  '6FAC4D18C912343BF86FA7049364DD4E424AB9C0',
];

test('on the economy chain an ordinary deposit pays the stated fee, and one through the bridge pays none', async ({
  app,
}) => {
  const pending = app.region(/^Opening account/);
  const accounts = app.region('Accounts').getByRole('listitem');
  async function start() {
    await app.press('Open an account');
    await app.pick(/Chain$/, 'Economy');
    await expect(app.button(/How$/)).toContainText('For a fee of 10 pCHR');
  }
  await importWallet(app, ABANDON);
  await app.press('Decide later');
  await app.call('networks.setEnabled', { id: 'sandbox', enabled: true });

  await start();
  await checkAccessibility(app, 'open-for-a-fee');
  await app.press('Continue');
  await expect(pending).toContainText('Fee10 pCHR');
  await app.press('Deposit from the faucet');
  await expect(pending).toContainText('The deposit has arrived');
  await checkAccessibility(app, 'open-deposit-arrived');
  await app.press('Finish');
  await expect(app.dialog).toContainText('Left for you990 pCHR');
  await checkAccessibility(app, 'open-fee-review');
  await approve(app);
  await app.press('Done');
  await expect(accounts.first()).toContainText('990 pCHR');
  await expect(app.front.getByRole('button', { name: /^Fee for opening the account/ })).toContainText(
    '10 pCHR',
  );

  await start();
  await app.pick(/Key that owns it$/, 'A new EVM key');
  await expect(app.button(/Key that owns it$/)).toContainText('EVM key 1');
  await app.press('Continue');
  await expect(app.button('Deposit through the practice bridge')).toBeVisible();
  await checkAccessibility(app, 'open-practice-deposits');
  await app.press('Deposit through the practice bridge');
  await expect(pending).toContainText('FeeNone');
  await app.press('Finish');
  await approve(app);
  await app.press('Done');
  await expect(accounts.last()).toContainText('1\u202F000 pCHR');
});

test("on a public network a new account belongs to the phrase's EVM key", async ({ app }) => {
  // Playwright's Node has no SQLite, so the stand-in for mainnet runs on Electron's.
  const child = spawn(findElectron().path, [join(import.meta.dirname, 'support', 'mainnet.ts')], {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_NO_WARNINGS: '1' },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  try {
    const starting = once(createInterface(child.stdout), 'line');
    await importWallet(app, ABANDON);
    await app.call('networks.update', { id: 'mainnet', nodes: (await starting)[0] });
    await app.press(/^Chromia mainnet/);
    await app.press('Open an account');
    await expect(app.button(/Key that owns it$/)).toContainText('EVM key 1');
    await expect(app.dialog).toContainText('take EVM keys, not Chromia keys');
    await checkAccessibility(app, 'open-on-mainnet');
    await app.press('Review');
    await expect(app.dialog).toContainText(`0x${METAMASK_ADDRESSES[0].toLowerCase()}`);
    await approve(app);
    await app.press('Done');
    await expect(app.account('Account 1')).toBeVisible();

    await app.press('Open an account');
    await expect(app.button(/Key that owns it$/)).toContainText('A new EVM key');
    await app.press('Review');
    await expect(app.dialog).toContainText(`0x${METAMASK_ADDRESSES[1].toLowerCase()}`);
    await app.dismiss();
    await app.go('Networks');
    await expect(app.region('Chromia mainnet')).toContainText('Token chain');
  } finally {
    child.kill();
  }
});

test("a developer's sandbox runs beside the wallet's, and a restore says which practice accounts stayed behind", async ({
  launch,
  startNode,
  folder,
}) => {
  const own = startNode();
  const first = await launch();
  await importWallet(first, ABANDON);
  await trySandbox(first);
  const file = join(folder, 'wallet.latchkey-backup');
  await saveBackup(first, file, { 'Backup password': 'for the safe' });

  await first.go('Networks');
  await first.press('Add a network');
  await first.submit({ Nodes: (await own).url }, 'Add network');
  await expect(first.region('Local node')).toContainText('Chain 4');

  const second = await launch();
  await begin(second, 'Restore a backup');
  await second.chooseFile('backup', file);
  await second.submit({ 'Backup password': 'for the safe' }, 'Restore');
  await second.page.getByRole('button', { name: 'Accounts missing on Practice' }).click();
  await expect(second.dialog).toContainText('Account 1');
  await checkAccessibility(second, 'restore-missing-accounts');
});
