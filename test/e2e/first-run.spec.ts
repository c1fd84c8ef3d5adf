import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { encryptKeystoreJsonSync, Wallet } from 'ethers';
import { ABANDON, ARCTIC, BAD_CHECKSUM, CHR, keyByEthers } from '../support/phrases.ts';
import { checkAccessibility } from './support/accessibility.ts';
import { begin, provePhrase, readPhrase } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('a new phrase is kept only once it is proved, and an unfinished first run goes on', async ({ app }) => {
  await begin(app, 'Create a wallet');
  const words = await readPhrase(app);
  await app.press('I have written them down');
  await provePhrase(
    app,
    words.map((word) => `${word}x`),
  );
  await expect(app.alert).toContainText(/That is not word \d/);
  await app.press('See the words again');
  expect(await readPhrase(app)).toEqual(words);

  await app.restart();
  await app.press(/^Create a wallet/);
  expect(await readPhrase(app)).not.toEqual(words);
});

test('Help opens before there is a wallet, with its pictures, links and search, and closes with the wallet', async ({
  app,
}) => {
  const [page] = await Promise.all([app.electron.waitForEvent('window'), app.press('Help')]);
  page.on('console', (message) => message.type() === 'error' && app.errors.push(message.text()));
  await expect(page.getByRole('heading', { name: 'Getting started' })).toBeFocused();
  await expect(page.getByRole('img').first()).toHaveJSProperty('naturalWidth', 1020);
  expect(await page.evaluate(() => 'latchkey' in window)).toBe(false);
  await checkAccessibility({ page }, 'help');

  await page.getByRole('link', { name: 'no proof could be had' }).press('Enter');
  await expect(page.getByRole('heading', { name: 'When there is no proof' })).toBeFocused();
  await checkAccessibility({ page }, 'help-reference');
  await page.getByLabel('Search Help').fill('forget passphrase');
  await checkAccessibility({ page }, 'help-search');
  await page.getByRole('main').getByRole('link').first().click();
  await expect(page.getByRole('heading', { name: 'If you forget the passphrase' })).toBeInViewport();
  await page.getByRole('button', { name: 'Back' }).click();
  await expect(page.getByRole('heading', { name: 'When there is no proof' })).toBeInViewport();

  app.isRunning = false;
  await Promise.all([app.electron.waitForEvent('close'), app.page.close()]);
});

test('the theme that is chosen holds, also after a restart', async ({ app }) => {
  const isDark = () => app.page.evaluate(() => matchMedia('(prefers-color-scheme: dark)').matches);
  await begin(app, 'Watch only');
  await app.press('Decide later');
  await app.go('Settings');
  await app.toggle('Light');
  await expect.poll(isDark).toBe(false);
  await app.toggle('Dark');
  await expect.poll(isDark).toBe(true);
  await app.restart();
  await expect.poll(isDark).toBe(true);
});

test('keys are imported as people bring them, and a wrong word is named', async ({ app, folder }) => {
  await begin(app, 'Import keys');
  const misspelt = ABANDON.replace('about', 'abuot');
  await app.submit({ 'Recovery phrase': misspelt }, 'Import');
  await expect(app.alert).toHaveText('Word 12, "abuot", is not in the word list. Did you mean "about"?');
  await expect(app.field('Recovery phrase')).toHaveValue(misspelt);

  const card = ABANDON.split(' ').map((word, i) => ` ${i + 1}. ${word.toUpperCase()} `);
  await app.submit({ 'Recovery phrase': card.join('\n') }, 'Import');
  await app.press('Decide later');
  await app.go('Keys');
  await app.pick('Add a key', 'EVM key');
  await expect(app.region('Recovery phrase')).toContainText(keyByEthers(ABANDON, 'evm', 0).id);
  await app.pick('Add a key', 'A key by its number');
  await checkAccessibility(app, 'numbered-key');
  await app.submit({ Number: '25' }, 'Add key');
  await expect(app.region('Recovery phrase')).toContainText(keyByEthers(ABANDON, 'chromia', 25).id);

  await app.press('Import');
  await app.submit({ 'Recovery phrase': BAD_CHECKSUM }, 'Import');
  await expect(app.alert).toContainText('fail the checksum');
  await app.toggle(/Import that key alone/);
  await app.press('Import');
  await expect(app.region('Recovery phrase 2')).toContainText('chr key 1');

  const file = join(folder, '.secret');
  await writeFile(file, `\uFEFF# Made by chr\r\nprivkey=${CHR.privateKey}\r\npubkey=${CHR.publicKey}\r\n`);
  await app.press('Import');
  await app.toggle('Key file');
  await app.chooseFile('key', file);
  await app.press('Import');
  const outside = app.region('Keys outside any phrase');
  await expect(outside).toContainText(CHR.publicKey);
  await expect(outside).toContainText('Only a backup restores it');

  await app.pick('More for Imported key 1', 'Remove');
  await app.press('Remove key');
  await expect(app.alert).toContainText('cannot be undone');
  await app.toggle(/I have a copy/);
  await app.press('Remove key');
  await expect(outside).toBeHidden();

  await test.step('a keystore asks for its password', async () => {
    const account = new Wallet(`0x${'11'.repeat(32)}`);
    await writeFile(file, encryptKeystoreJsonSync(account, 'open sesame', { scrypt: { N: 16 } }));
    await app.press('Import');
    await app.toggle('Key file');
    await app.chooseFile('key', file);
    await app.press('Import');
    await expect(app.field('Keystore password')).toBeFocused();
    await checkAccessibility(app, 'import-keystore');
    await app.submit({ 'Keystore password': 'open sesame' }, 'Import');
    await expect(outside).toContainText(account.address.slice(2).toUpperCase());
  });

  await test.step('what follows a phrase is asked about, and the search tells its paths', async () => {
    await app.call('networks.setEnabled', { id: 'sandbox', enabled: true });
    await app.press('Import');
    await checkAccessibility(app, 'import-phrase');
    await app.submit({ 'Recovery phrase': `${ARCTIC} Blau7Haus` }, 'Import');
    await expect(app.alert).toContainText('Is the last item a BIP-39 passphrase?');
    await app.toggle('Yes, I will enter it');
    await checkAccessibility(app, 'import-bip39-passphrase');
    await app.submit({ 'BIP-39 passphrase': 'Blau7Haus' }, 'Import');
    const phrase = app.region('Recovery phrase 3, with a BIP-39 passphrase');
    await expect(phrase).toContainText(keyByEthers(ARCTIC, 'chromia', 0, 'Blau7Haus').id);
    await expect(app.front.getByRole('status')).toContainText(
      "Ledger Livem/44'/60'/1'/0/0 to m/44'/60'/20'/0/0",
    );
    await checkAccessibility(app, 'import-tried');
    await phrase.getByRole('button', { name: 'Reveal phrase' }).click();
    await app.press('Reveal');
    await expect(app.dialog).toContainText('Blau7Haus');
    await checkAccessibility(app, 'reveal-bip39-passphrase');
  });
});
