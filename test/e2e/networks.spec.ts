import { join } from 'node:path';
import { ABANDON } from '../support/phrases.ts';
import { checkAccessibility } from './support/accessibility.ts';
import { approve, begin, importWallet, payShop, play, trySandbox } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('a chain is added by URL, and what was read stays when its node dies', async ({
  app,
  startNode,
  folder,
}) => {
  const kept = ['--data', join(folder, 'node')];
  let node = await startNode(...kept);
  await importWallet(app, ABANDON);
  await app.press(/^Add a chain by URL/);
  await app.submit({ 'Node URL': node.url, Chain: '99', Name: 'Dev chain' }, 'Add chain');
  await expect(app.alert).toContainText('does not know this chain');
  await app.submit({ Chain: node.chains.find(({ library }) => library === 'ft4').rid }, 'Add chain');

  await app.press('Open an account');
  await app.press('Review');
  await expect(app.dialog).toContainText('its tokens may be real');
  await approve(app);
  await app.press('Done');
  await expect(app.account('Account 1')).toBeVisible();
  await expect(app.button('Faucet')).toBeHidden();

  await node.stop();
  await expect(app.front).toContainText('Dev chain cannot be read just now');
  await expect(app.account('Account 1')).toContainText(/updated (just now|.+ ago)/);
  await checkAccessibility(app, 'home-trouble');

  await test.step('screens that ask the chain recover by themselves once it is back', async () => {
    for (const screen of ['Console', 'Assets', 'Access']) {
      await app.go(screen);
      await expect(app.alert).toContainText('cannot be reached');
    }
    node = await startNode(...kept, '--port', new URL(node.url).port);
    await expect(app.region('Who can act for this account')).toBeVisible();
    await expect(app.front).not.toContainText('cannot be read just now');
    await app.go('Assets');
    await expect(app.front.getByRole('list', { name: 'Assets' })).toBeVisible();
    await app.go('Console');
    await expect(app.field('Search')).toBeVisible();
    await node.stop();
  });

  await app.go('Networks');
  await expect(app.front).toContainText('cannot be reached');
  await checkAccessibility(app, 'networks-trouble');
  await app.press('Remove Dev chain');
  await checkAccessibility(app, 'remove-chain');
  await app.press('Remove chain');
  await expect(app.page.getByLabel('Networks that are on')).toHaveText('No network is on');
  await app.press('Add a chain');
  await app.submit({ 'Node URL': node.url, Chain: '1', Name: 'Dev chain' }, 'Add chain');
  await expect(app.alert).toContainText(`The node ${node.url}`);
  await expect(app.field('Name')).toHaveValue('Dev chain');
});

test('a watch-only wallet follows an account and can only propose to send from it', async ({ app }) => {
  await begin(app, 'Watch only');
  await app.press(/^Try the sandbox/);
  await expect(app.title).toHaveText('Watch an account');
  await checkAccessibility(app, 'first-watch');
  const [{ accountId: shop }] = await app.call('contacts.list');
  await app.submit({ 'Account id, public key or EVM address': shop, Name: 'The shop' }, 'Watch');

  await expect(app.account('The shop')).toContainText('Watch only');
  await app.press('Faucet');
  await expect(app.account('The shop')).toContainText(play('1 000'));
  await app.go('Send');
  await expect(app.front).toContainText('This wallet has no key of this account');
});

test('the sandbox keeps its chains while it is off, and a reset starts them anew', async ({ app }) => {
  await importWallet(app, ABANDON);
  await trySandbox(app);
  await payShop(app, '100');

  await app.go('Networks');
  await app.toggle('Use Sandbox');
  await app.go('Home');
  await app.press(/^Try the sandbox/);
  await expect(app.account('Account 1')).toContainText(play('900'));

  await app.go('Networks');
  await app.pick('More for Sandbox', 'Reset');
  await app.press('Reset sandbox');
  await expect(app.dialog).toBeHidden();
  await app.press('Archive of Practice');
  await expect(app.dialog).toContainText(`Send ${play('100')} to Practice shop`);
  await checkAccessibility(app, 'archive');
  await app.press('Done');
  await app.go('Home');
  await app.press('Open it');
  await approve(app);
  await app.press('Done');
  await expect(app.account('Account 1')).toContainText(play('1 000'));
});
