import { checkAccessibility } from './support/accessibility.ts';
import { approve, createWallet, play } from './support/steps.ts';
import { expect, test } from './support/test.ts';

const SANDBOX_ADMIN = '02'.repeat(32);

const descriptor = (app, name) =>
  app.region('Who can act for this account').getByRole('listitem', { name, exact: true });

async function confirm(app, { risky = false } = {}) {
  await expect(app.title).toHaveText('Review before signing');
  if (risky) await app.toggle('I have read the warning and accept the risk');
  await approve(app);
  await app.press('Done');
}

async function reviewPayment(app) {
  await app.go('Send');
  await app.pick('Address book', 'Practice shop');
  await app.submit({ Amount: '1' }, 'Review');
}

const signer = (app) => app.dialog.locator('dt:text-is("Signer") + dd');

test('a three-use key is spent, the main key is rotated, and neither it nor a login without T can pay', async ({
  app,
}) => {
  await createWallet(app);
  await app.press('Decide later');
  await app.call('networks.setEnabled', { id: 'sandbox', enabled: true });
  await app.press('Open it');
  await confirm(app);
  await expect(app.account('Account 1')).toContainText(play('1 000'));
  await app.go('Access');
  await app.press('Give access');
  await expect(app.button(/^Two of three/)).toBeVisible();
  await checkAccessibility(app, 'access-presets');
  await app.press(/^A spending key/);
  await app.field('Number of uses').fill('0');
  await expect(app.region('What this means')).toContainText('allows no use at all');
  await app.field('Number of uses').fill('3');
  await expect(app.region('What this means')).toHaveText('Let a new key move tokens at most 3 times');
  await checkAccessibility(app, 'access-editor');
  await app.press('Review');
  await confirm(app);

  for (const left of [3, 2, 1]) {
    await expect(descriptor(app, 'Key 2')).toContainText(`${left} of 3 uses left`);
    await reviewPayment(app);
    await expect(signer(app)).toContainText('Key 2');
    // From the second on, it repeats a payment that has just been made.
    await confirm(app, { risky: left < 3 });
    await app.go('Access');
  }
  await expect(descriptor(app, 'Key 2')).toContainText('Used up');
  await expect(app.region('Room for keys')).toBeHidden();

  await app.press('Give access');
  await app.press(/^A day’s login/);
  await expect(app.dialog).toContainText('The login may do only what needs no special right');
  await checkAccessibility(app, 'access-login');
  await app.press('Review');
  await expect(app.dialog.getByRole('list', { name: 'What Login key 1 will be able to do' })).toContainText(
    "End a key's access (only its own)",
  );
  await checkAccessibility(app, 'access-login-review');
  await confirm(app);
  await expect(descriptor(app, 'Key 2')).toBeHidden();
  await descriptor(app, 'Login key 1').getByRole('button', { name: 'What can this key do?' }).click();
  await expect(app.region('It cannot')).toContainText('Send tokens');
  await checkAccessibility(app, 'access-abilities');
  await app.dismiss();
  await expect(app.button('Log out')).toHaveCount(1);
  await checkAccessibility(app, 'access');

  // Signed by the old main key, but kept back until after the rotation.
  const [{ id: accountId, chain, balances }] = await app.call('accounts.list');
  const [{ accountId: to }] = await app.call('contacts.list');
  const from = { chainRid: chain.rid, accountId };
  const { requestId } = await app.call('payments.draft', {
    from,
    to,
    assetId: balances[0].asset.id,
    amount: 7n,
  });
  const { digest } = await app.call('approvals.show', { requestId });

  await app.pick('More for Key 1', 'Replace the main key');
  await app.pick(/New main key$/, 'A new key in this wallet');
  await expect(app.region('What this means')).toContainText('Replace the main key of Account 1 with Key 3');
  await expect(app.region('Where the old key will still work')).toContainText('no other access');
  await checkAccessibility(app, 'access-rotation');
  await app.press('Review');
  await confirm(app, { risky: true });
  await expect(descriptor(app, 'Key 3')).toContainText('Main key');
  await expect(descriptor(app, 'Key 1')).toBeHidden();

  await app.call('approvals.approve', { requestId, digest });
  await app.go('Activity');
  await app.activity.filter({ hasText: 'Rejected' }).getByRole('button').click();
  await expect(app.dialog).toContainText('The key was removed from the account');
  await app.dismiss();

  // That leaves the wallet the old main key and the login.
  const { keys } = await app.call('keys.list');
  await app.call('keys.remove', { id: keys.find(({ name }) => name === 'Key 3').id, passphrase: null });
  await reviewPayment(app);
  await expect(app.dialog).toContainText("None of this wallet's keys may move tokens");
  await app.dismiss();
  await app.go('Access');
  await descriptor(app, 'Login key 1').getByRole('button', { name: 'Log out' }).click();
  await expect(descriptor(app, 'Login key 1')).toBeHidden();
  await expect(descriptor(app, /^0[23]/)).toContainText('Not in this wallet');
});

test('a voucher works once, and a fee registration completes after its deposit, across a restart', async ({
  app,
}) => {
  const accounts = () => app.region('Accounts').locator('.on-chain', { hasText: 'Workshop' });
  async function begin(way, key?) {
    await app.press('Open an account');
    await app.pick(/Chain$/, 'Workshop');
    await app.pick(/How$/, way);
    if (key) await app.pick(/Key that owns it$/, key);
  }
  await createWallet(app);
  await app.press('Decide later');
  await app.call('keys.importHex', { hex: SANDBOX_ADMIN, kind: 'chromia' });
  await app.call('networks.setEnabled', { id: 'sandbox', enabled: true });
  await begin('With a voucher');
  await app.press('Issue a voucher');
  await app.submit({ Code: 'voucher_1' }, 'Continue');
  await confirm(app);

  await begin('With a voucher', /^Key 1/);
  await checkAccessibility(app, 'open-with-voucher');
  await app.submit({ 'Voucher code': 'voucher_1' }, 'Review');
  await confirm(app);
  await accounts().getByRole('button', { name: 'Faucet' }).click();
  await expect(accounts()).toContainText(play('000'));

  await begin('With a voucher', 'A new key in this wallet');
  await expect(app.button(/Key that owns it$/)).toContainText('Key 2');
  await app.submit({ 'Voucher code': 'voucher_1' }, 'Review');
  await app.press('Approve and sign');
  await expect(app.dialog.getByRole('status')).toContainText('That voucher has opened an account already');
  await app.press('Done');

  await begin('For a fee', /^Key 2/);
  await expect(app.dialog).toContainText('The chain keeps 5 PLAY');
  await app.press('Continue');
  const pending = () => app.region(/^Opening account/);
  await expect(pending()).toContainText('At least 10 PLAY');
  await checkAccessibility(app, 'open-awaiting-deposit');

  await app.restart();
  await app.press('Pay it myself');
  await app.submit({ Amount: '12' }, 'Review');
  await expect(app.dialog).toContainText('This is the account that you are opening');
  await confirm(app);
  await app.go('Home');
  await expect(pending()).toContainText('The deposit has arrived');
  await app.press('Finish');
  await confirm(app);
  await expect(accounts().last().getByText(play('7'), { exact: true })).toBeVisible();
  await expect(pending()).toBeHidden();
});
