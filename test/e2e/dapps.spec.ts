import { fromHex } from '../../shared/bytes.ts';
import { withoutBlocks } from '../support/false-answers.ts';
import { recordedAnswers } from '../support/recorded-answers.ts';
import { recordedKeys } from '../support/recordings.ts';
import { checkAccessibility } from './support/accessibility.ts';
import { begin } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('recorded dapps are reviewed in their own words, and used with the part of FT4 that they have', async ({
  app,
}) => {
  const swap = recordedAnswers('dapp-swap');
  const feed = recordedAnswers('dapp-without-account-queries', {
    'ft4.get_first_allowed_auth_descriptor_by_signers': ({ account_id }) =>
      account_id.every((byte) => byte === 0xab) ? fromHex('D0'.repeat(32)) : null,
  });
  using swapNode = await swap.serve();
  let isNew = true;
  using feedNode = await feed.serve((url, init, pass) => (isNew ? withoutBlocks(url, init, pass) : pass()));
  async function review(line) {
    await app.go('Console');
    await app.inMain(({ clipboard }, line) => clipboard.writeText(line), line);
    await app.field('Search').press('ControlOrMeta+v');
    await app.press('Review');
  }

  await begin(app, 'Import keys');
  await app.toggle('Private key');
  await app.submit({ 'Private key in hex': recordedKeys.alice.privKey }, 'Import');
  await app.press(/^Add a chain by URL/);
  await app.submit({ 'Node URL': swapNode.url, Chain: swap.rid, Name: 'Swap' }, 'Add chain');
  await expect(app.account('Account 1')).toContainText('CUSD');

  await test.step('the swap', async () => {
    const [asset] = swap.posted[1].operations[2].args;
    await review(`chr tx swap ${Buffer.from(asset).toString('hex')} 1 5000000 1 1900000000000 --ft-auth`);
    await expect(app.dialog.getByRole('figure')).toContainText('swap <5.000000 CHR> for <CUSD>');
    await expect(app.dialog.locator('dt:text-is("buy_cusd") + dd')).toHaveText('yes');
    await expect(app.dialog).toContainText('may manage the account and move tokens');
    await expect(app.button('Approve and sign')).toBeDisabled();
    await checkAccessibility(app, 'dapp-swap');
    await app.press('Reject');
  });

  await test.step('the news feed', async () => {
    await app.call('networks.addChain', { url: feedNode.url, chain: feed.rid, name: 'Feed' });
    await app.go('Home');
    await expect(app.front).toContainText('This chain has no block yet');
    isNew = false;
    await expect(app.front).toContainText('It does not list accounts or their keys');
    await app.press('Add an account by its id');
    await app.submit({ 'Account id': 'AB'.repeat(32), Name: 'Ann' }, 'Add account');
    await expect(app.account('Ann')).toContainText('Feed');
    await expect(app.account('Ann')).not.toContainText('Not read yet');
    await expect(app.account('Ann')).not.toContainText('Watch only');
    await expect(app.front).not.toContainText('cannot be read');
    await checkAccessibility(app, 'dapp-partial-home');
    await app.pick('More for Ann on Feed', 'Show access');
    await expect(app.front).toContainText('only a part of the token library');
  });
});
