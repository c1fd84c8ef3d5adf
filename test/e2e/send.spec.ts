import { ABANDON, keyByEthers } from '../support/phrases.ts';
import { checkAccessibility } from './support/accessibility.ts';
import { approve, importWallet, play, trySandbox } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test.beforeEach(async ({ app }) => {
  await importWallet(app, ABANDON);
  await trySandbox(app);
});

test('Send names what is wrong with a recipient or an amount, and never guesses', async ({ app }) => {
  const [{ id: own }] = await app.call('accounts.list');
  const [{ accountId: shop }] = await app.call('contacts.list');
  await app.go('Send');

  for (const [To, Amount, complaint] of [
    ['', '1', 'Enter the recipient'],
    ['hello', '1', 'No contact on this chain has that name'],
    [shop.slice(2), '1', 'This has 62'],
    [own, '1', 'the account that you are sending from'],
    [keyByEthers(ABANDON, 'evm', 0).id, '1', 'No account on this chain belongs to that EVM address'],
    ['AB'.repeat(32), '1', 'No account on this chain has that id'],
    [shop, '0.0000001', 'at most 6 decimals'],
    [shop, 'ten', 'is not an amount'],
    [shop, '1000.000001', `holds ${play('1 000')}`],
    [`x"${shop.toLowerCase()}" `, '1,500', 'can mean 1500 or 1.5'],
  ]) {
    await app.submit({ To, Amount }, 'Review');
    await expect(app.alert).toHaveText([new RegExp(complaint.replaceAll('\u202F', '\\s'))]);
  }

  await expect(app.button('I mean 1500 PLAY')).toBeVisible();
  await app.press('I mean 1.5 PLAY');
  await app.page.setViewportSize({ width: 900, height: 540 });
  await app.title.scrollIntoViewIfNeeded();
  await expect(app.button('Review')).toBeInViewport({ ratio: 1 });
  await app.press('Review');
  await expect(app.dialog).toContainText('Send 1.5 PLAY to Practice shop');
  await expect(app.dialog).toContainText(shop);
  await app.dialog.getByText('Technical details').click();
  await expect(app.dialog.getByText('ft4.transfer(')).toContainText('1500000L');

  await app.press('Reject');
  await expect(app.field('Amount')).toHaveValue('1.5');
  await app.go('Home');
  await expect(app.account('Account 1')).toContainText(play('1 000'));
  // Six such rows fit a window of 900 by 600.
  const row = await app.asset('PLAY').boundingBox();
  expect(row.y + 6 * row.height).toBeLessThan(600);
});

test('a public key is paid as its account, Max sends all, and a danger must be acknowledged', async ({
  app,
}) => {
  await app.go('Keys');
  await app.pick('Add a key', 'Chromia key');
  await expect(app.front).toContainText('Key 2');
  await app.go('Home');
  await app.press('Open an account');
  await app.press('Review');
  await approve(app);
  await app.press('Done');
  await expect(app.account('Account 2')).toBeVisible();

  // A contact one digit away from the shop, which thereby becomes a stranger that looks like it.
  const [{ chainRid, accountId: shop }] = await app.call('contacts.list');
  const twin = shop.replace(/.$/, (digit) => (digit === '0' ? '1' : '0'));
  await app.call('contacts.remove', { account: { chainRid, accountId: shop } });
  await app.call('contacts.save', { chainRid, who: twin, name: 'Landlord' });

  await app.go('Send');
  await app.submit({ To: shop, Amount: '1' }, 'Review');
  await expect(app.dialog).toContainText('This id looks like that of Landlord');
  await app.toggle(/accept the risk/);
  await expect(app.button('Approve and sign')).toBeEnabled();
  await app.toggle(/accept the risk/);
  await expect(app.button('Approve and sign')).toBeDisabled();
  await checkAccessibility(app, 'review-danger');
  await app.dismiss();

  await app.submit({ To: `0x${keyByEthers(ABANDON, 'chromia', 1).id}` }, 'Max');
  await expect(app.field('Recipient')).toContainText('The account of that public key:Account 2');
  await app.field('Amount').press('Enter');
  await approve(app);
  await app.press('Done');
  await app.go('Home');
  await expect(app.account('Account 2')).toContainText(play('1 000'));
  await expect(app.account('Account 1')).toContainText('No tokens yet');
});

test('a rejected payment says why, and sending it again pays once', async ({ app }) => {
  const [{ id, chain, balances }] = await app.call('accounts.list');
  const [{ accountId: shop }] = await app.call('contacts.list');
  const from = { chainRid: chain.rid, accountId: id };
  const { requestId } = await app.call('payments.draft', {
    from,
    to: shop,
    assetId: balances[0].asset.id,
    amount: 1_000_000n,
  });
  const { digest } = await app.call('approvals.show', { requestId });

  await app.go('Send');
  await app.submit({ To: shop, Amount: '1000' }, 'Review');
  await expect(app.button('Approve and sign')).toBeEnabled();
  // One token leaves while the review of all thousand is open.
  const { txRid } = await app.call('approvals.approve', { requestId, digest });
  await expect
    .poll(() => app.call('activity.receipt', { txRid }))
    .toMatchObject({ progress: { state: 'confirmed' } });
  await app.press('Approve and sign');

  const status = app.dialog.getByRole('status');
  await expect(status).toContainText('RejectedThe account does not hold enough');
  await expect(app.dialog).toContainText('both may go through');
  await expect(status.locator('pre')).toBeHidden();
  await status.getByText('The node’s own words').click();
  await expect(status.locator('pre')).toBeVisible();
  await checkAccessibility(app, 'receipt-rejected');

  await app.call('accounts.faucet', { account: from });
  await app.press('Send again');
  await expect(status).toContainText('Confirmed');
  await app.press('Done');
  await app.go('Home');
  await expect(app.account('Account 1')).toContainText(play('999'));
});

test('a double click does its work once', async ({ app }) => {
  // The work has ended before the second click.
  await app.press('Faucet');
  await expect(app.account('Account 1')).toContainText(play('2 000'));
  await app.button('Faucet').hover();
  await app.page.mouse.down({ clickCount: 2 });
  await app.page.mouse.up({ clickCount: 2 });

  await app.go('Send');
  await app.pick('Address book', 'Practice shop');
  await app.submit({ Amount: '7' }, 'Review');
  await app.button('Approve and sign').dblclick();
  await expect(app.dialog).toContainText('Confirmed');
  await expect(app.alert).toBeHidden();
  await app.press('Done');

  // Two presses in one go, before the screen can show that the first is under way.
  await app.go('Home');
  await expect(app.account('Account 1')).toContainText(play('1 993'));
  await app.button('Faucet').evaluate((button) => [button.click(), button.click()]);
  await expect(app.account('Account 1')).toContainText(play('2 993'));
  await expect(app.button('Faucet')).toBeEnabled();
  await app.call('accounts.refresh');
  const [{ balances }] = await app.call('accounts.list');
  expect(balances).toMatchObject([{ amount: 2_993_000_000n }]);
});

test('a payment needs no mouse, and its review opens with no button under the Enter key', async ({ app }) => {
  const { keyboard } = app.page;
  await app.go('Home');
  await keyboard.press('ControlOrMeta+k');
  await keyboard.type('send');
  await keyboard.press('Enter');
  await expect(app.field('To')).toBeFocused();
  await app.tabTo(app.button('Address book'));
  await keyboard.press('Enter');
  await expect(app.page.getByRole('menuitem', { name: 'Practice shop' })).toBeFocused();
  await keyboard.press('Enter');
  await expect(app.button('Address book')).toBeFocused();
  await app.tabTo(app.field('Amount'));
  await keyboard.type('7\n');

  await expect(app.button('Approve and sign')).toBeEnabled();
  await expect(app.dialog.locator('.dialog-body')).toBeFocused();
  await app.tabTo(app.button('Approve and sign'));
  await keyboard.press('Enter');
  await expect(app.dialog).toContainText('Confirmed');
  await expect(app.button('Done')).toBeFocused();
  await keyboard.press('Enter');
  await expect(app.field('Amount')).toBeFocused();
  await expect(app.front).toContainText(`You have ${play('993')}`);
});
