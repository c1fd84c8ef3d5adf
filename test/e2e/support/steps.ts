import { expect } from '@playwright/test';

export const PASSPHRASE = 'correct horse battery';
export const ANY_HASH = /[0-9A-F]{64}/;

/** An amount as the window writes it, with narrow spaces between thousands. */
export const play = (amount) => `${amount.replaceAll(' ', '\u202F')} PLAY`;

/** From the welcome, down one way in, past the choice of a passphrase. */
export async function begin(app, way, passphrase?) {
  await app.press(new RegExp(`^${way}`));
  if (passphrase) await app.submit({ Passphrase: passphrase, 'Type it again': passphrase }, 'Set passphrase');
  else await app.press('Skip for now');
}

export async function readPhrase(app) {
  const words = app.front.getByRole('list', { name: 'Recovery phrase' }).getByRole('listitem');
  await expect(words).toHaveCount(12);
  return words.allTextContents();
}

/** Answers the check that follows a new phrase. */
export async function provePhrase(app, words) {
  await expect(app.button('Check and save')).toBeVisible();
  const labels = await app.front.getByText(/^Word \d+$/).allTextContents();
  const answers = labels.map((label) => [label, words[Number(label.slice('Word '.length)) - 1]]);
  await app.submit(Object.fromEntries(answers), 'Check and save');
}

/** Ends at the choice of a network, and gives the new phrase. */
export async function createWallet(app, passphrase?) {
  await begin(app, 'Create a wallet', passphrase);
  const words = await readPhrase(app);
  await app.press('I have written them down');
  await provePhrase(app, words);
  return words.join(' ');
}

/** Ends at the choice of a network. */
export async function importWallet(app, phrase, passphrase?) {
  await begin(app, 'Import keys', passphrase);
  await app.submit({ 'Recovery phrase': phrase }, 'Import');
}

/** Approves the open review and waits for its block. Gives the transaction's id, and leaves the receipt open. */
export async function approve(app) {
  await app.press('Approve and sign');
  await expect(app.dialog.getByRole('status')).toContainText('Confirmed');
  return transactionId(app);
}

export async function transactionId(app) {
  return app.dialog.locator('dt:text-is("Transaction") + dd').textContent();
}

/** From the choice of a network to a funded account on Home. Gives the id of the opening transaction. */
export async function trySandbox(app) {
  await app.press(/^Try the sandbox/);
  const txRid = await approve(app);
  await app.press('Done');
  await expect(app.account('Account 1')).toContainText(play('1 000'));
  return txRid;
}

export async function payShop(app, amount) {
  await app.go('Send');
  await app.pick('Address book', 'Practice shop');
  await app.submit({ Amount: amount }, 'Review');
  const txRid = await approve(app);
  await app.press('Done');
  return txRid;
}

export async function importHexKey(app, hex) {
  await app.go('Keys');
  await app.press('Import');
  await app.toggle('Private key');
  await app.submit({ 'Private key in hex': hex }, 'Import');
  await expect(app.dialog).toBeHidden();
}

export async function saveBackup(app, path, fields) {
  await app.go('Settings');
  await app.answerFileDialogs(path);
  await app.press('Save a backup');
  await app.submit({ ...fields, 'Type it again': fields['Backup password'] }, 'Save…');
  await expect(app.dialog).toBeHidden();
}

export async function lock(app) {
  await app.page.getByRole('button', { name: 'Lock', exact: true }).click();
  await expect(app.title).toHaveText('Latchkey is locked');
}
