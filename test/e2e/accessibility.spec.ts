import { CHR } from '../support/phrases.ts';
import { checkAccessibility } from './support/accessibility.ts';
import { approve, importHexKey, lock, PASSPHRASE, play, provePhrase, readPhrase } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('axe finds nothing on any screen or dialog, light or dark', async ({ app }) => {
  test.slow();
  const check = async (name, title) => {
    await expect(app.title).toHaveText(title);
    await checkAccessibility(app, name);
  };
  const checkDialog = async (name, title) => {
    await check(name, title);
    await app.dismiss();
  };

  await check('welcome', 'Welcome to Latchkey');
  await app.press(/^Restore a backup/);
  await check('protect', 'Add a passphrase?');
  await app.submit({ Passphrase: PASSPHRASE, 'Type it again': PASSPHRASE }, 'Set passphrase');
  await check('restore', 'Restore a backup');
  await app.press('Back');
  await app.press(/^Import keys/);
  await app.submit({ 'Recovery phrase': 'too few words' }, 'Import');
  await expect(app.alert).toBeVisible();
  await check('import', 'Import your keys');
  await app.press('Back');
  await app.press(/^Create a wallet/);
  const words = await readPhrase(app);
  await check('phrase', 'Your recovery phrase');
  await app.press('I have written them down');
  await check('phrase-check', 'Your recovery phrase');
  await provePhrase(app, words);
  await check('first-network', 'Where do you want to start?');
  await app.press('Decide later');

  await check('home-empty', 'Home');
  await app.go('Send');
  await check('send-empty', 'Send');
  await app.go('Activity');
  await check('activity-empty', 'Activity');
  await app.go('Home');
  await app.press(/^Try the sandbox/);
  await app.press('Open it');
  await expect(app.button('Approve and sign')).toBeEnabled();
  await check('review-account', 'Review before signing');
  await approve(app);
  await app.press('Done');
  await expect(app.account('Account 1')).toContainText(play('1 000'));
  // The button that began it has gone.
  await expect(app.title).toBeFocused();
  await check('home-guide', 'Home');

  await app.press('Pay Practice shop');
  await app.submit({ Amount: '1,250' }, 'Review');
  await expect(app.alert).toBeVisible();
  await check('send', 'Send');
  await app.press('I mean 1.25 PLAY');
  await app.press('Review');
  await app.dialog.getByText('Technical details').click();
  await expect(app.button('Approve and sign')).toBeEnabled();
  await check('review', 'Review before signing');
  await approve(app);
  await checkDialog('receipt', 'Receipt');

  const [{ accountId: shop }] = await app.call('contacts.list');
  await app.field('To').fill(`${shop.slice(0, 32)}${'0'.repeat(32)}`);
  await expect(app.field('Recipient')).toContainText('looks like');
  await check('send-warning', 'Send');

  await app.go('Home');
  await app.press('Open an account');
  await expect(app.dialog).toContainText('A new key in this wallet');
  await checkDialog('open-account', 'Open an account');
  await app.press('Watch an account');
  await check('watch', 'Watch an account');
  await app.submit({ 'Account id, public key or EVM address': shop, Name: 'Shop till' }, 'Watch');
  await expect(app.account('Shop till')).toContainText('1.25 PLAY');
  await check('home', 'Home');
  await app.go('Receive');
  await check('receive', 'Receive');
  await app.press(/Into$/);
  await checkAccessibility(app, 'receive-accounts');
  await app.page.getByRole('option', { name: 'Shop till' }).click();
  await expect(app.front).toContainText('You only watch this account');
  await check('receive-watched', 'Receive');
  await app.press('Make a payment link');
  await checkDialog('payment-link', 'Make a payment link');
  for (const screen of [
    'Payouts',
    'Assets',
    'Approvals',
    'Teams',
    'Connected apps',
    'Relays',
    'Console',
    'Access',
  ]) {
    await app.go(screen);
    await expect(app.front.getByText('Loading…')).toBeHidden();
    await check(screen.toLowerCase(), screen);
  }
  await app.press('Give access');
  await app.press(/^Two of three/);
  await expect(app.button('Review')).toBeVisible();
  await app.dismiss();
  await expect(app.button('Give access'), 'after one dialog has led to another').toBeFocused();
  await app.go('Networks');
  await check('networks', 'Networks');
  await app.press('Add a chain');
  await checkDialog('add-chain', 'Add a chain');
  await app.pick('More for Sandbox', 'Reset');
  await checkDialog('reset-sandbox', 'Reset the sandbox?');
  await app.go('Activity');
  await expect(app.activity.first()).toBeVisible();
  await check('activity', 'Activity');
  await app.press(/^Sent to/);
  await checkDialog('movement', 'Transfer');

  await importHexKey(app, CHR.privateKey);
  await app.pick('Add a key', 'EVM key');
  await expect(app.front).toContainText('EVM key 1');
  await check('keys', 'Keys');
  await app.press('Import');
  await app.toggle('Private key');
  await checkDialog('import-key', 'Import keys');
  await app.press('More for Key 1');
  await checkAccessibility(app, 'key-menu');
  await app.page.getByRole('menuitem', { name: 'Rename' }).click();
  await checkDialog('rename', 'Rename Key 1');
  await app.pick('More for Imported key 1', 'Remove');
  await checkDialog('remove-key', 'Remove Imported key 1?');
  await app.press('Reveal phrase');
  await app.submit({ 'Wallet passphrase': PASSPHRASE }, 'Reveal');
  await readPhrase(app);
  await checkDialog('reveal', 'Recovery phrase');
  await app.press('Save a backup');
  await checkDialog('save-backup', 'Save a backup');

  await app.go('Contacts');
  await app.press('Add a contact');
  await checkDialog('add-contact', 'Add a contact');
  await app.press(/^Practice shop/);
  await app.press('Rename');
  await app.submit({ Name: 'Corner shop' }, 'Rename');
  await expect(app.button(/^Corner shop/)).toHaveAttribute('aria-expanded', 'true');
  await check('contacts', 'Contacts');
  await app.press('Send on Practice');
  await expect(app.field('Recipient')).toContainText(shop);
  await app.field('To').fill('shop t');
  await expect(app.button('Shop till')).toBeVisible();
  await check('send-suggestion', 'Send');
  await app.go('Settings');
  await check('settings', 'Settings');
  await app.press('Remove');
  await checkDialog('remove-passphrase', 'Remove the passphrase?');
  await app.press('Change passphrase');
  await checkDialog('change-passphrase', 'Change the passphrase');
  await lock(app);
  await check('locked', 'Latchkey is locked');
  await app.press('Forgot your passphrase?');
  await check('recover', 'Set a new passphrase');
});
