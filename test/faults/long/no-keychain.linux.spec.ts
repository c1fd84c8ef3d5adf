import { checkAccessibility } from '../../e2e/support/accessibility.ts';
import { PASSPHRASE, payShop, play, trySandbox } from '../../e2e/support/steps.ts';
import { expect, test } from '../../e2e/support/test.ts';
import { ABANDON } from '../../support/phrases.ts';

test('with no keychain the wallet says so, and keeps keys in a file only under a passphrase', async ({
  launch,
}) => {
  const app = await launch({ DBUS_SESSION_BUS_ADDRESS: 'disabled:' });
  await expect(app.alert).toContainText('No keychain service answers');
  await app.press(/^Try again/);
  await expect(app.front).toContainText('The last try gave the same answer');
  await checkAccessibility(app, 'no-keychain');

  await app.press(/^Keep keys in a file/);
  await app.press(/^Import keys/);
  await expect(app.title).toHaveText('Choose a passphrase');
  await expect(app.button('Skip for now')).toBeHidden();
  await app.submit({ Passphrase: PASSPHRASE, 'Type it again': PASSPHRASE }, 'Set passphrase');
  await app.submit({ 'Recovery phrase': ABANDON }, 'Import');
  await trySandbox(app);

  await app.restart();
  await app.submit({ Passphrase: PASSPHRASE }, 'Unlock');
  await payShop(app, '1');
  await expect(app.front).toContainText(`You have ${play('999')}`);
});
