import { checkAccessibility } from './support/accessibility.ts';
import { approve, createWallet, payShop, play } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('on FT3 an account is opened, a two-use key pays, and the history shows it', async ({ app }) => {
  await createWallet(app);
  await app.press(/^Try the sandbox/);
  await expect(app.title).toHaveText('Review before signing');
  await app.dismiss();
  await app.go('Networks');
  await app.press('About Classic');
  await expect(app.dialog).toContainText('the token library before FT4');
  await checkAccessibility(app, 'ft3-about');
  await app.dismiss();

  await app.go('Home');
  await app.button('Open an account').first().click();
  await app.pick(/Chain$/, 'Classic');
  await app.press('Review');
  await approve(app);
  await app.press('Done');
  await expect(app.account('Account 1')).toContainText(play('1 000'));

  await app.go('Access');
  await app.press('Give access');
  await app.press(/^A spending key/);
  await app.field('Number of uses').fill('2');
  await expect(app.region('What this means')).toHaveText('Let a new key move tokens at most 2 times');
  await app.press('Review');
  await approve(app);
  await app.press('Done');
  const spender = app.region('Who can act for this account').getByRole('listitem', { name: 'Key 2' });
  await expect(spender).toContainText('2 of 2 uses left');

  await payShop(app, '25');
  await app.go('Access');
  await expect(spender).toContainText('1 of 2 uses left');
  await checkAccessibility(app, 'ft3-access');
  await app.go('Activity');
  await expect(app.activity.filter({ hasText: 'Sent to Practice shop' })).toContainText(play('25'));
});
