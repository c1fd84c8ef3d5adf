import { join } from 'node:path';
import { root } from '../../scripts/setup/run.js';
import { ABANDON } from '../support/phrases.ts';
import { approve, importWallet, play, provePhrase, readPhrase, trySandbox } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test("the pictures of the user's guide", async ({ app }) => {
  async function picture(name) {
    await app.page.mouse.move(0, 0);
    await app.page.screenshot({
      path: join(root, 'docs/guide/images', `${name}.png`),
      animations: 'disabled',
    });
  }
  await app.page.setViewportSize({ width: 860, height: 600 });
  await app.page.emulateMedia({ colorScheme: 'light' });
  // A known phrase gives the same ids each time.
  await importWallet(app, ABANDON);
  await trySandbox(app);

  await app.press('Pay Practice shop');
  await app.submit({ Amount: '12.5' }, 'Review');
  await expect(app.button('Approve and sign')).toBeEnabled();
  await picture('review');
  await approve(app);
  await app.press('Done');
  await app.go('Home');
  await expect(app.account('Account 1')).toContainText(play('987.5'));
  await expect(app.button(/^Sent to Practice shop/)).toBeVisible();
  await expect(app.page.getByText('Added 1 key')).toBeHidden();
  await picture('home');

  await app.go('Access');
  await app.press('Give access');
  await app.press(/^A day’s login/);
  await app.press('Review');
  await approve(app);
  await app.press('Done');
  await expect(app.front).toContainText('Active · ');
  await picture('access');

  const [{ accountId: shop }] = await app.call('contacts.list');
  const rows = [`${shop},250,Rent`, `${shop},18.4,Invoice 17`, `${shop},61.25,Invoice 18`];
  await app.go('Payouts');
  await app.front.getByText('Pasted cells').click();
  await app.submit({ Cells: ['recipient,amount,note', ...rows].join('\n') }, 'Check the rows');
  await expect(app.region('Rows')).toContainText('Invoice 18');
  // The rows lie under the choice of columns.
  await app.page.setViewportSize({ width: 860, height: 800 });
  await picture('payout');
  await app.page.setViewportSize({ width: 860, height: 600 });

  await app.go('Console');
  await app.field('Search').fill('ft4.get_all_assets');
  await app.field('Search').press('Enter');
  await app.press('Run');
  await expect(app.region('Result')).toContainText('blockchain_rid');
  await picture('console');

  await app.go('Relays');
  await app.press('Write a record');
  await app.submit({ Collection: 'notes', Text: 'The lease is in the blue folder.' }, 'Review');
  await app.press('Approve and sign');
  await expect(app.dialog.getByRole('status')).toContainText('Stored');
  await app.press('Done');
  await expect(app.page.getByRole('list', { name: 'Records' })).toContainText('blue folder');
  await picture('relays');

  await app.go('Keys');
  await app.press('A key has leaked');
  await app.press('Continue');
  const words = await readPhrase(app);
  await app.press('I have written them down');
  await provePhrase(app, words);
  await expect(app.dialog).toContainText('Replace the main key');
  await picture('rescue');
});
