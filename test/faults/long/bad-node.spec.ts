import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { checkAccessibility } from '../../e2e/support/accessibility.ts';
import { approve, importWallet, play } from '../../e2e/support/steps.ts';
import { expect, test } from '../../e2e/support/test.ts';
import { ABANDON } from '../../support/phrases.ts';

test('a payment without a proof waits for the user, and one that a restore has undone is corrected', async ({
  app,
  startNode,
  folder,
}) => {
  let node = await startNode('--data', join(folder, 'node'));
  let givesProofs = true;
  const proxy = createServer((incoming, response) => {
    const { url, method, headers } = incoming;
    if (!givesProofs && url.endsWith('/confirmationProof')) return void response.writeHead(404).end();
    const passed = request(
      node.url + url,
      { method, headers: { ...headers, host: new URL(node.url).host } },
      (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
    );
    incoming.pipe(passed.on('error', () => response.destroy()));
  });
  await once(proxy.listen(0, '127.0.0.1').unref(), 'listening');
  const { rid, shop } = await (await fetch(`${node.url}/sandbox`)).json().then(({ chains }) => chains[0]);
  const fund = (accountId) =>
    fetch(`${node.url}/sandbox/faucet/${rid}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ accountId }),
    });

  await importWallet(app, ABANDON);
  await app.press(/^Add a chain by URL/);
  await app.submit(
    { 'Node URL': `http://127.0.0.1:${proxy.address().port}`, Chain: rid, Name: 'Dev chain' },
    'Add chain',
  );
  await app.press('Open an account');
  await app.press('Review');
  await approve(app);
  await app.press('Done');
  await expect(app.account('Account 1')).toBeVisible();
  const [{ id }] = await app.call('accounts.list');
  await fund(id);
  await expect(app.account('Account 1')).toContainText(play('1 000'));
  cpSync(join(folder, 'node'), join(folder, 'snapshot'), { recursive: true });

  await test.step('the node gives no proof', async () => {
    givesProofs = false;
    await app.go('Send');
    await app.submit({ To: shop, Amount: '100' }, 'Review');
    await app.press('Approve and sign');
    await expect(app.dialog.getByRole('status')).toContainText('In a block, checking');
    await expect(app.button('Take the nodes’ word')).toBeVisible();
    await checkAccessibility(app, 'receipt-checking');
    await app.press('Take the nodes’ word');
    await expect(app.dialog.getByRole('status')).toContainText('Confirmed according to the nodes');
    await checkAccessibility(app, 'receipt-by-word');
    givesProofs = true;
    await expect(app.dialog.getByRole('status')).toHaveText(/^Confirmed\s*In block/);
    await app.press('Done');
    await app.go('Home');
    await expect(app.account('Account 1')).toContainText(play('900'));
  });

  await test.step('the node is restored', async () => {
    await node.stop();
    node = await startNode('--data', join(folder, 'snapshot'));
    await fund(id);
    await app.call('accounts.refresh');
    await expect(app.account('Account 1')).toContainText(play('2 000'));
    await app.go('Activity');
    await app.activity.filter({ hasText: 'Undone' }).getByRole('button').click();
    await expect(app.button('Send again')).toBeVisible();
    await checkAccessibility(app, 'receipt-undone');
    await app.dismiss();
    await app.page.getByRole('button', { name: '2 changes to chains' }).click();
    await expect(app.dialog).toContainText('Dev chain was set back');
    await expect(app.dialog).toContainText(`Removed from the history of Account 1`);
    await checkAccessibility(app, 'corrections');
  });
  proxy.close().closeAllConnections();
});
