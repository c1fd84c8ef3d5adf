import { EventEmitter, once } from 'node:events';
import { join } from 'node:path';
import { build, preview } from 'vite';
import { root } from '../../scripts/setup/run.js';
import { ABANDON } from '../support/phrases.ts';
import { IN_A_BLOCK } from '../support/receipts.ts';
import { checkAccessibility } from './support/accessibility.ts';
import { test } from './support/browser.ts';
import { createAmount, createClient, createKeyStoreInteractor } from './support/official-clients.ts';
import { approve, importWallet, lock, PASSPHRASE, play, trySandbox } from './support/steps.ts';
import { expect } from './support/test.ts';

async function serveExample(outDir) {
  const config = { configFile: false, root: join(root, 'docs/example-dapp'), logLevel: 'error' };
  await build({ ...config, build: { outDir, minify: false } });
  return preview({ ...config, build: { outDir }, preview: { host: '127.0.0.1', port: 0 } });
}

async function pair(app, code) {
  await app.press('Pair…');
  await expect(app.dialog).toContainText(code);
  await app.dialog.getByRole('checkbox', { name: /^Account 1/ }).press('Space');
  await app.press('Pair');
  await expect(app.dialog).toBeHidden();
}

test('a script and a page pair, and pay through the official clients after a click', async ({
  app,
  tab,
  folder,
}) => {
  const serving = serveExample(join(folder, 'example'));
  await importWallet(app, ABANDON, PASSPHRASE);
  await trySandbox(app);
  await app.call('settings.update', { developerMode: true });
  await app.go('Connected apps');
  await app.press('Change port');
  await app.submit({ Port: '0' }, 'Save');
  await expect(app.dialog).toBeHidden();
  await app.toggle('Let apps connect');
  await expect(app.region('Connected apps')).toContainText('http://127.0.0.1:');
  await app.go('Approvals');
  const { url } = await app.call('bridge.status');
  const [
    {
      nodeUrls: [node],
    },
  ] = await app.call('networks.list');
  const [{ chain, keys, balances }] = await app.call('accounts.list');
  const shop = (await app.call('contacts.list')).find(({ chainRid }) => chainRid === chain.rid).accountId;
  const nav = app.page.getByRole('navigation');
  const { connect, errorCode } = await import('latchkey/provider');
  let wallet = null;

  await test.step('from Node', async () => {
    let code = null;
    const notices = new EventEmitter();
    const connecting = connect({
      name: 'Payroll',
      chain: chain.rid,
      url,
      onNotice: (each) => {
        code ??= each?.code;
        if (each) notices.emit(each.kind);
      },
    });
    await expect.poll(() => code).toBeTruthy();
    await pair(app, code);
    wallet = await connecting;
    const client = await createClient({ nodeUrlPool: node, blockchainRid: chain.rid });
    const { account } = await createKeyStoreInteractor(client, wallet.keyStore()).getSession(
      wallet.accounts[0].id,
    );
    const pay = () => account.transfer(shop, balances[0].asset.id, createAmount('12.5', 6));

    await lock(app);
    const paying = pay();
    await once(notices, 'locked');
    await expect(app.front).toContainText('Unlock to answer 1 request.');
    await app.submit({ Passphrase: PASSPHRASE }, 'Unlock');
    await expect(nav.getByRole('img', { name: '1 waiting' })).toBeVisible();
    await app.go('Approvals');
    await app.press('Review');
    await expect(app.dialog).toContainText('Calls itself “Payroll”');
    await expect(app.region('Balance changes')).toHaveText(/Account 1.*−12.5 PLAY.*then holds 987.5 PLAY/);
    await checkAccessibility(app, 'request-review');
    await app.dismiss();
    await app.press('Review');
    const txRid = await approve(app);
    const { receipt } = await paying;
    expect([receipt.status, receipt.transactionRid.toString('hex').toUpperCase()]).toEqual([
      expect.stringMatching(IN_A_BLOCK),
      txRid,
    ]);
    await app.press('Done');

    const leaving = new AbortController();
    const leaver = await connect({ name: 'Payroll', url, token: wallet.token, signal: leaving.signal });
    const tick = { chain: chain.rid, operations: [{ name: 'tick', args: [] }], signers: keys };
    const withdrawn = leaver.sign(tick).catch(errorCode);
    await app.press('Review');
    await expect(app.title).toHaveText('Review before signing');
    leaving.abort();
    expect(await withdrawn).toBe('cancelled');
    await expect(app.title).toHaveText('No longer waiting');
    await app.press('Close');

    const refused = pay().catch(errorCode);
    await app.press('Review');
    await app.press('Reject');
    expect(await refused).toBe('rejected');
  });

  await test.step('from the example page', async () => {
    const server = await serving;
    const [page] = server.resolvedUrls.local;
    await tab.goto(page);
    for (const [name, value] of Object.entries({ node, wallet: url, recipient: shop, amount: '2' })) {
      await tab.locator(`[name=${name}]`).fill(value);
    }
    const pay = () => tab.getByRole('button', { name: 'Pay with Latchkey' }).click();
    await pay();
    const [code] = /\d{3} \d{3}/.exec(await tab.getByText('The code is').textContent());
    await app.press('Pair…');
    await expect(app.dialog).toContainText(new URL(page).origin);
    await checkAccessibility(app, 'pairing');
    await app.dismiss();
    await pair(app, code);
    await app.press('Review');
    const txRid = await approve(app);
    await expect(tab.locator('output')).toHaveText(new RegExp(`${IN_A_BLOCK.source}: ${txRid}$`));
    await app.press('Done');

    await pay();
    await app.press('Review');
    await app.press('Reject');
    await expect(tab.locator('output')).toHaveText('Not paid: rejected');

    // As a browser does that keeps pages from loopback.
    await tab.route(`${url}/**`, (route) => route.abort('blockedbyclient'));
    await tab.locator('[name=key]').fill(keys[0]);
    await pay();
    const downloading = tab.waitForEvent('download');
    await tab.getByRole('link', { name: 'Save the request as a file' }).click();
    await app.answerFileDialogs(await (await downloading).path());
    await app.press('Open a request');
    await app.press('Choose a request file…');
    await app.press('Review and sign');
    await expect(app.dialog).toContainText('The same amount went to the same recipient');
    await app.toggle('I have read the warning and accept the risk');
    await expect(app.dialog).toContainText('Send 2 PLAY to Practice shop');
    await app.press('Approve and sign');
    await app.press('Send');
    await expect(app.dialog.getByRole('status')).toContainText('Confirmed');
    await app.press('Done');
    await server.close();
  });

  await test.step('under a flood', async () => {
    const ask = (n) =>
      wallet
        .sign({
          chain: chain.rid,
          operations: [
            { name: 'tick', args: [] },
            { name: 'nop', args: [n] },
          ],
          signers: keys,
        })
        .catch(errorCode);
    const answers = [];
    for (let n = 0; n < 200; n++) void ask(n).then((answer) => answers.push(answer));
    await app.go('Home');
    await expect(app.account('Account 1')).toContainText(play('983.5'));
    await expect(nav.getByRole('img', { name: '20 waiting' })).toBeVisible();
    await app.go('Approvals');
    await expect.poll(() => answers).toEqual(Array(180).fill('too-many'));
    await app.press('Reject all 20');
    await expect.poll(() => answers.slice(180)).toEqual(Array(20).fill('rejected'));

    const last = ask(0);
    await expect(app.button('Review')).toBeVisible();
    await expect(app.region('Signed')).toContainText(
      /Send 2 PLAY.*Send 2 PLAY.*http:.*Send 12.5 PLAY.*Payroll/,
    );
    await checkAccessibility(app, 'approvals');
    await app.go('Connected apps');
    await app.pick('More for Payroll', 'Revoke');
    await app.press('Revoke');
    expect(await last).toBe('not-paired');
  });
});
