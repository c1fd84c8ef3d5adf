import { join } from 'node:path';
import { root } from '../../scripts/setup/run.js';
import { ABANDON } from '../support/phrases.ts';
import { approve, importWallet, play, provePhrase, readPhrase, trySandbox } from './support/steps.ts';
import { expect, test } from './support/test.ts';

async function picture({ page }, name) {
  await page.mouse.move(0, 0);
  await expect(page.locator('.toast, .spinner').first()).toBeHidden();
  await page.screenshot({ path: join(root, 'docs/guide/images', `${name}.png`), animations: 'disabled' });
}

async function sign(app) {
  await approve(app);
  await app.press('Done');
}

test("the pictures of the user's guide", async ({ app }) => {
  // Help lays the pictures out in this shape.
  await app.page.setViewportSize({ width: 1020, height: 680 });
  await app.page.emulateMedia({ colorScheme: 'light' });
  // A known phrase gives the same ids each time.
  await importWallet(app, ABANDON);
  await trySandbox(app);

  await app.press('Pay Practice shop');
  await app.field('Amount').fill('12.5');
  await expect(app.front).toContainText('Practice shop');
  await picture(app, 'send');
  await app.press('Review');
  await expect(app.button('Approve and sign')).toBeEnabled();
  await picture(app, 'review');
  await sign(app);

  await app.go('Send');
  await app.pick(/To chain$/, 'Harbour');
  await app.pick('Address book', 'Myself');
  await app.submit({ Amount: '250' }, 'Review');
  await sign(app);
  await app.go('Home');
  await app.press('Claim it');
  await sign(app);
  await app.go('Activity');
  await expect(app.front).toContainText('Moved 250 PLAY from Practice to Harbour');
  await picture(app, 'activity');

  await app.go('Staking');
  await app.press('Open an account');
  await app.pick(/How$/, 'For a fee');
  await app.press('Continue');
  await expect(app.front).toContainText('Waiting for the deposit');
  const [{ chain, accountId }] = await app.call('registration.list');
  await app.call('accounts.faucet', { account: { chainRid: chain.rid, accountId } });
  await app.press('Finish');
  await sign(app);
  await app.press('Stake');
  await app.pick(/Provider$/, 'Birch Hosting');
  await app.submit({ Amount: '600' }, 'Review');
  await sign(app);
  await expect(app.button('Add to stake')).toBeVisible();
  await picture(app, 'staking');

  await app.go('Home');
  await expect(app.asset('pCHR')).toContainText('staked');
  await app.asset('PLAY').getByRole('button').first().click();
  await expect(app.asset('PLAY')).toContainText(play('737.5'));
  await picture(app, 'home');

  await app.go('Access');
  await app.press('Give access');
  await app.press(/^A day’s login/);
  await app.press('Review');
  await sign(app);
  await expect(app.region('Who can act for this account')).toContainText('Log out');
  await picture(app, 'access');

  const rows = ['250,Rent', '18.4,Invoice 17', '61.25,Invoice 18'].map((row) => `Practice shop,${row}`);
  await app.go('Payouts');
  await app.front.getByText('Pasted cells').click();
  await app.submit({ Cells: ['recipient,amount,note', ...rows].join('\n') }, 'Check the rows');
  await expect(app.region('Rows')).toContainText('Invoice 18');
  await picture(app, 'payout');
  await app.press('Review');
  await expect(app.button('Approve and sign')).toBeEnabled();
  await picture(app, 'payout-review');
  await app.press('Reject');

  await app.go('Relays');
  await app.press('Write a record');
  await app.submit({ Collection: 'notes', Text: 'The lease is in the blue folder.' }, 'Review');
  await app.press('Approve and sign');
  await expect(app.dialog.getByRole('status')).toContainText('Stored');
  await app.press('Done');
  await expect(app.page.getByRole('list', { name: 'Records' })).toContainText('blue folder');
  await picture(app, 'relays');

  await app.call('settings.update', { developerMode: true });
  await app.go('Console');
  await app.field('Search').fill('ft4.get_all_assets');
  await app.field('Search').press('Enter');
  await app.press('Run');
  await expect(app.region('Result')).toContainText('blockchain_rid');
  await picture(app, 'console');
  await app.call('settings.update', { developerMode: false });

  await app.go('Keys');
  await app.press('A key has leaked');
  await app.press('Continue');
  const words = await readPhrase(app);
  await app.press('I have written them down');
  await provePhrase(app, words);
  await expect(app.dialog).toContainText('Replace the main key');
  await picture(app, 'rescue');
});
