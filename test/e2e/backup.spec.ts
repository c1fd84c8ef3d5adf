import { join } from 'node:path';
import { ABANDON, CHR } from '../support/phrases.ts';
import { begin, importHexKey, importWallet, lock, PASSPHRASE, saveBackup } from './support/steps.ts';
import { expect, test } from './support/test.ts';

const PASSWORD = 'for the safe';

test('a backup restores keys and names in another data folder, and replaces a forgotten passphrase', async ({
  launch,
  folder,
}) => {
  const file = join(folder, 'wallet.latchkey-backup');
  const first = await launch();
  await importWallet(first, ABANDON);
  await first.press('Decide later');
  await importHexKey(first, CHR.privateKey);
  await first.pick('More for Imported key 1', 'Rename');
  await first.submit({ Name: 'Deploy key' }, 'Rename');
  await saveBackup(first, file, { 'Backup password': PASSWORD });

  const second = await launch();
  await begin(second, 'Restore a backup', PASSPHRASE);
  await second.chooseFile('backup', file);
  await second.submit({ 'Backup password': 'a wrong guess' }, 'Restore');
  await expect(second.alert).toContainText("not this backup's password");
  await second.submit({ 'Backup password': PASSWORD }, 'Restore');
  await second.go('Keys');
  await expect(second.region('Keys outside any phrase')).toContainText('Deploy key');

  await lock(second);
  await second.press('Forgot your passphrase?');
  await second.toggle('With a backup');
  await second.chooseFile('backup', file);
  const next = { 'New passphrase': 'a brand new one', 'Type it again': 'a brand new one' };
  await second.submit({ 'Backup password': PASSWORD, ...next }, 'Recover the wallet');
  await second.go('Keys');
  await second.pick('More for Deploy key', 'Reveal private key');
  await second.submit({ 'Wallet passphrase': 'a brand new one' }, 'Reveal');
  await expect(second.dialog).toContainText(CHR.privateKey);
});
