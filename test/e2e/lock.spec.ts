import { ABANDON, CHR, keyByEthers, LEGAL } from '../support/phrases.ts';
import { checkAccessibility } from './support/accessibility.ts';
import { importHexKey, importWallet, lock, PASSPHRASE } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('a passphrase locks the wallet, and is asked for again before a secret is shown', async ({ app }) => {
  await importWallet(app, ABANDON);
  await app.press('Decide later');
  await app.go('Settings');
  await app.press('Set a passphrase');
  await app.submit({ 'New passphrase': PASSPHRASE, 'Type it again': `${PASSPHRASE}!` }, 'Set passphrase');
  await expect(app.alert).toContainText('The two entries differ');
  await app.submit({ 'Type it again': PASSPHRASE }, 'Set passphrase');
  await expect(app.dialog).toBeHidden();

  await app.go('Keys');
  await app.pick('More for Key 1', 'Reveal private key');
  await app.press('Reveal');
  await expect(app.alert).toContainText('That is not the passphrase');
  await app.submit({ 'Wallet passphrase': PASSPHRASE }, 'Reveal');
  const { privateKey } = keyByEthers(ABANDON, 'chromia', 0);
  await expect(app.dialog).toContainText(privateKey);

  await app.electron.evaluate(({ powerMonitor }) => powerMonitor.emit('lock-screen'));
  await expect(app.title).toHaveText('Latchkey is locked');
  await expect(app.page.locator('body')).not.toContainText(privateKey);
  await app.submit({ Passphrase: 'not the passphrase' }, 'Unlock');
  await expect(app.alert).toContainText('That is not the passphrase');
  await app.submit({ Passphrase: PASSPHRASE }, 'Unlock');
  await expect(app.title).toHaveText('Home');
});

test('the phrase replaces a forgotten passphrase, and other keys wait until it is remembered', async ({
  app,
}) => {
  await importWallet(app, ABANDON, PASSPHRASE);
  await app.press('Decide later');
  await importHexKey(app, CHR.privateKey);
  await lock(app);

  await app.press('Forgot your passphrase?');
  await expect(app.front).toContainText('Reinstalling cannot help');
  const next = { 'New passphrase': 'a brand new one', 'Type it again': 'a brand new one' };
  await app.submit({ 'Recovery phrase': LEGAL, ...next }, 'Recover the wallet');
  await expect(app.alert).toContainText("not this wallet's");
  await app.submit({ 'Recovery phrase': ABANDON }, 'Recover the wallet');

  await app.go('Keys');
  await expect(app.front).toContainText(keyByEthers(ABANDON, 'chromia', 0).id);
  await expect(app.front).toContainText('1 key still sealed');
  await expect(app.front).not.toContainText(CHR.publicKey);
  await checkAccessibility(app, 'keys-sealed');
  await app.press('Save a backup');
  await expect(app.dialog).toContainText('will not be in this backup');
  await app.dismiss();
  await app.press('I remember it');
  await checkAccessibility(app, 'reclaim');
  await app.submit({ 'The old passphrase': PASSPHRASE }, 'Open them');
  await expect(app.region('Keys outside any phrase')).toContainText(CHR.publicKey);
});
