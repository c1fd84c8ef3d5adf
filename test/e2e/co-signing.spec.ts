import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkAccessibility } from './support/accessibility.ts';
import { createWallet, play } from './support/steps.ts';
import { expect, test } from './support/test.ts';

async function openRequest(app, path) {
  await app.go('Approvals');
  await app.press('Open a request');
  await app.answerFileDialogs(path);
  await app.press('Choose a request file…');
}

async function approve(app) {
  await expect(app.title).toHaveText('Review before signing');
  const risk = app.field('I have read the warning and accept the risk');
  if (await risk.count()) await risk.press('Space');
  await app.press('Approve and sign');
  await expect(app.title).toHaveText('Proposal');
}

async function save(app, path) {
  await app.answerFileDialogs(path);
  await app.press('Save the file…');
  await expect(app.page.getByText(`Saved ${path.split(/[\\/]/).at(-1)}`)).toBeVisible();
  await app.press('Close');
}

async function send(app) {
  await app.press('Send');
  await expect(app.dialog.getByRole('status')).toContainText('Confirmed');
  await app.press('Done');
}

test('three wallets, one of them offline, open a 2-of-3 account and pay from it through files alone', async ({
  launch,
  node,
  folder,
}) => {
  test.slow();
  const file = (name) => join(folder, `${name}.latchkey-request`);
  const [ann, bob, cat] = [await launch(), await launch(), await launch()];
  const chain = node.chains.find(({ library }) => library === 'ft4');
  const [, bobs, cats] = await Promise.all(
    [ann, bob, cat].map(async (app) => {
      await createWallet(app);
      await app.press('Decide later');
      if (app !== cat)
        await app.call('networks.addChain', { url: node.url, chain: chain.rid, name: 'Dev chain' });
      return (await app.call('keys.list')).keys[0].id;
    }),
  );

  await ann.press('New joint account');
  for (const [number, key, name] of [
    [2, bobs, 'Bob'],
    [3, cats, 'Cat'],
  ]) {
    await ann.field(`Public key or EVM address ${number}`).fill(key);
    await ann.field(`Whose key ${number}`).fill(name);
  }
  await expect(ann.dialog).toContainText('2 of 3 must sign');
  await checkAccessibility(ann, 'joint-account');
  await ann.press('Review');
  await expect(ann.dialog).toContainText('All of these must sign');
  await ann.press('Continue');
  await approve(ann);
  await expect(ann.dialog).toContainText('Waits for 2 signatures');
  await checkAccessibility(ann, 'proposal');
  await save(ann, file('opening'));
  await expect(ann.region('Needs attention')).toContainText('Waits for 2 signatures');

  await openRequest(bob, file('opening'));
  await bob.press('Review and sign');
  await approve(bob);
  await save(bob, file('opening-bob'));

  await openRequest(cat, file('opening'));
  await expect(cat.alert).toContainText('It is for another chain');
  await checkAccessibility(cat, 'open-request');
  await cat.press('Read it offline');
  await cat.press('Review and sign');
  await expect(cat.title).toHaveText('Review before signing');
  await expect(cat.dialog).toContainText('Not checked: which chain that is');
  await checkAccessibility(cat, 'review-offline');
  await approve(cat);
  await save(cat, file('opening-cat'));

  await ann.go('Approvals');
  await checkAccessibility(ann, 'proposals');
  await ann.press('Open a request');
  await ann.submit({ 'Or paste it': readFileSync(file('opening-cat'), 'utf8') }, 'Open');
  await expect(ann.dialog).toContainText('Signatures: 2 of 3');
  await ann.press('Close');
  await drop(ann, file('opening-bob'));
  await send(ann);

  await ann.go('Home');
  await expect(ann.account('Account 1')).toBeVisible();
  const [{ id }] = await ann.call('accounts.list');
  await fetch(`${node.url}/sandbox/faucet/${chain.rid}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ accountId: id }),
  });
  await expect(ann.account('Account 1')).toContainText(play('1 000'));
  await expect(ann.account('Account 1')).toContainText('Joint · 2 of 3');
  await checkAccessibility(ann, 'joint-home');
  await ann.go('Access');
  await ann.pick(/^More for .*Bob/, 'Replace a member');
  await expect(ann.dialog).toContainText('in the place of the member who leaves');
  for (const name of ['Bob', 'Cat']) await expect(ann.dialog).toContainText(name);
  await checkAccessibility(ann, 'replace-member');
  await ann.page.keyboard.press('Escape');
  const payee = await bob.call('keys.derive', {
    phraseId: (await bob.call('keys.list')).phrases[0].id,
    kind: 'chromia',
  });
  await bob.go('Home');
  await bob.press('Open an account');
  await bob.pick(/Key that owns it/, 'Key 2');
  await bob.press('Review');
  await bob.press('Approve and sign');
  await expect(bob.dialog.getByRole('status')).toContainText('Confirmed');
  await bob.press('Done');

  await ann.go('Send');
  await ann.submit({ To: payee, Amount: '12.5' }, 'Review');
  await ann.press('Continue');
  await expect(ann.alert).toContainText('Choose exactly 2');
  await ann.front.getByRole('checkbox', { name: bobs.slice(0, 8) }).press('Space');
  await checkAccessibility(ann, 'propose');
  await ann.submit({ 'Days until it expires': '3' }, 'Continue');
  await approve(ann);
  await ann.pick('More for this proposal', 'Sign with another tool');
  await checkAccessibility(ann, 'other-signer');
  await ann.press('Back');
  await save(ann, file('payment'));

  await openRequest(bob, file('payment'));
  await expect(bob.dialog).toContainText('Send 12.5 PLAY to Account 2');
  await bob.press('Review and sign');
  await approve(bob);
  await send(bob);
  await bob.go('Home');
  await expect(bob.account('Account 1')).toContainText(play('987.5'));
  await expect(bob.account('Account 2')).toContainText(play('12.5'));
});

/** As the system drops a file from outside the window. */
async function drop(app, path) {
  await expect(app.dialog).toBeHidden();
  const { x, y } = await app.region('Co-signing').getByRole('heading').boundingBox();
  const session = await app.page.context().newCDPSession(app.page);
  const data = { items: [], files: [path], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', { type, x: x + 5, y: y + 5, data });
  }
}
