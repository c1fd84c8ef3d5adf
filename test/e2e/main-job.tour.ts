import { join, relative } from 'node:path';
import { root } from '../../scripts/setup/run.js';
import { approve, begin, play, provePhrase, readPhrase, transactionId } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('from nothing to a confirmed transfer', async ({ app }) => {
  const pictures = join(root, 'screenshots');
  const picture = async (name) => {
    await app.page.mouse.move(0, 0);
    await app.page.screenshot({ path: join(pictures, `${name}.png`), animations: 'disabled' });
  };
  let steps = 0;
  const tell = (step, ...facts) => console.log([`${++steps}. ${step}`, ...facts].join('\n     '));

  await expect(app.title).toHaveText('Welcome to Latchkey');
  await picture('welcome');
  await begin(app, 'Create a wallet');
  const words = await readPhrase(app);
  await app.press('I have written them down');
  await provePhrase(app, words);
  await expect(app.title).toHaveText('Where do you want to start?');
  const { keys } = await app.call('keys.list');
  tell('Made a recovery phrase and sealed it in the keychain', `public key   ${keys[0].id}`);

  await app.press(/^Try the sandbox/);
  const opening = await approve(app);
  await app.press('Done');
  await expect(app.account('Account 1')).toContainText(play('1 000'));
  const [account] = await app.call('accounts.list');
  tell('Opened an account on the sandbox', `account      ${account.id}`, `transaction  ${opening}`);

  await app.press(/^Received/);
  tell('Got 1 000 PLAY from the faucet', `transaction  ${await transactionId(app)}`);
  await app.press('Done');

  await app.press('Pay Practice shop');
  await app.field('Amount').fill('12.5');
  await expect(app.field('Recipient')).toContainText('Practice shop');
  await picture('send');
  await app.press('Review');
  await expect(app.button('Approve and sign')).toBeEnabled();
  await picture('review');
  const sentence = await app.dialog.getByRole('heading', { level: 3 }).textContent();
  tell(`Approved "${sentence}", and saw it confirmed`, `transaction  ${await approve(app)}`);
  await picture('receipt');

  await app.restart();
  await expect(app.account('Account 1')).toContainText(play('987.5'));
  await expect(app.button(/^Sent to Practice shop/)).toBeVisible();
  await picture('home');
  tell('Restarted, and found the account with 987.5 PLAY and the transfer in its history');

  for (const screen of ['Receive', 'Activity', 'Keys', 'Networks']) {
    await app.go(screen);
    await picture(screen.toLowerCase());
  }
  console.log(`\nThe screenshots are in ${relative(root, pictures)}/.`);
});
