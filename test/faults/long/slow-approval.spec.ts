import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { verifyMessage } from 'ethers';
import { findChromium } from '../../../scripts/setup/system.js';
import { askToPair, browserWithExtension, EXTENSION } from '../../e2e/support/extension.ts';
import { gtv } from '../../e2e/support/official-clients.ts';
import { importWallet, trySandbox } from '../../e2e/support/steps.ts';
import { expect, test } from '../../e2e/support/test.ts';
import { ABANDON } from '../../support/phrases.ts';

const EIGHT_MINUTES = 480_000;

/** Connects, asks for the signature of a text, and posts what it gets. */
const pageFor = (text) => `<script type="module">
  const [address] = await ethereum.request({ method: 'eth_requestAccounts' });
  const params = [${JSON.stringify(text)}, address];
  const answer = await ethereum.request({ method: 'personal_sign', params }).catch(({ message }) => message);
  fetch('/', { method: 'POST', body: JSON.stringify(answer) });
</script>`;

// Only the real wait shows whether the browser stops the extension's worker.
test('an approval that takes eight minutes still reaches the page', async ({ app, folder }) => {
  test.setTimeout(EIGHT_MINUTES + 300_000);
  await importWallet(app, ABANDON);
  await trySandbox(app);
  const [{ id: phraseId }] = (await app.call('keys.list')).phrases;
  const key = await app.call('keys.derive', { phraseId, kind: 'evm' });
  const [{ chain }] = await app.call('accounts.list');
  const opening = await app.call('registration.openWithKey', { chainRid: chain.rid, key });
  const { digest } = await app.call('approvals.show', opening);
  await expect(() => app.call('approvals.approve', { ...opening, digest })).toPass();
  const opened = async () => (await app.call('accounts.list')).find(({ keys }) => keys.includes(key));
  await expect.poll(opened).toBeTruthy();
  const { id: accountId } = await opened();
  await app.call('bridge.configure', { enabled: true, port: 0 });

  const profile = join(folder, 'profile');
  const driven = await browserWithExtension(profile);
  const popup = await askToPair(driven, (await app.call('bridge.status')).url);
  await app.go('Approvals');
  await app.press('Pair…');
  await app.press('Pair');
  await expect(popup.getByRole('status')).toContainText('Latchkey is running');
  await driven.close();

  const name = 'ft4.delete_all_auth_descriptors_except_main';
  const nonce = gtv
    .gtvHash([Buffer.from(chain.rid, 'hex'), name, [], 0], 1)
    .toString('hex')
    .toUpperCase();
  const text = `Blockchain:\n${chain.rid}\n\nPlease sign the message\nto delete all auth descriptors except main\nfrom account:\n${accountId}\n\nNonce: ${nonce}`;
  const posted = new EventEmitter();
  const answer = once(posted, 'answer');
  const site = createServer(async (request, response) => {
    if (request.method === 'POST') posted.emit('answer', await json(request));
    response.writeHead(200, { 'content-type': 'text/html' }).end(pageFor(text));
  });
  await once(site.listen(0, '127.0.0.1'), 'listening');

  // A debugger would keep the worker alive, so this browser has none.
  const flags = [
    '--headless',
    '--no-sandbox',
    '--no-first-run',
    '--disable-background-networking',
    '--password-store=basic',
  ];
  const page = `http://127.0.0.1:${site.address().port}`;
  const browser = spawn(
    findChromium(),
    [...flags, `--user-data-dir=${profile}`, `--load-extension=${EXTENSION}`, page],
    {
      stdio: 'ignore',
    },
  );
  try {
    await app.press('Connect…');
    await app.dialog.getByRole('checkbox').press('Space');
    await app.press('Connect');
    await app.press('Review');
    await expect(app.dialog).toContainText(/Remove every key of .* but the main one/);
    await sleep(EIGHT_MINUTES);
    await app.press('Approve and sign');
    expect(verifyMessage(text, (await answer)[0]).toUpperCase()).toBe(`0X${key}`);
  } finally {
    browser.kill();
    await once(browser, 'exit');
    site.close().closeAllConnections();
  }
});
