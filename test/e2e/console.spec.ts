import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { ABANDON } from '../support/phrases.ts';
import { recording } from '../support/recordings.ts';
import { checkAccessibility } from './support/accessibility.ts';
import { importWallet } from './support/steps.ts';
import { test as base, expect } from './support/test.ts';

const STRUCTURE = recording('app-structure/ft4-1.1.0').find(({ step }) => step === 'app structure as GTV');

const test = base.extend({
  /** The URL of a node that describes itself as the recorded real chain did. The sandbox answers all else. */
  async recordedNode({ node }, use) {
    const server = createServer(async (request, response) => {
      const { method, url, headers } = request;
      const body = method === 'POST' ? await buffer(request) : undefined;
      const answer = body?.equals(Buffer.from(STRUCTURE.requestBodyHex, 'hex'))
        ? new Response(Buffer.from(STRUCTURE.responseBodyHex, 'hex'), {
            headers: { 'content-type': STRUCTURE.responseContentType },
          })
        : await fetch(node.url + url, { method, headers, body }).catch(
            () => new Response(null, { status: 502 }),
          );
      response.writeHead(answer.status, {
        'content-type': answer.headers.get('content-type') ?? 'text/plain',
      });
      response.end(Buffer.from(await answer.arrayBuffer()));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await use(`http://127.0.0.1:${server.address().port}`);
    server.close().closeAllConnections();
  },
});

test("the recorded chain's operations are filled in, reviewed, kept and posted", async ({
  recordedNode,
  app,
}) => {
  const { page } = app;
  const { keyboard } = page;
  async function open(typed, mount = typed) {
    await keyboard.press('ControlOrMeta+f');
    await keyboard.insertText(typed);
    await keyboard.press('Enter');
    await expect(app.region(mount)).toBeVisible();
  }
  async function paste(line) {
    await app.electron.evaluate(({ clipboard }, line) => clipboard.writeText(line), line);
    await app.field('Search').press('ControlOrMeta+v');
  }

  await importWallet(app, ABANDON);
  await app.press(/^Add a chain by URL/);
  await app.submit({ 'Node URL': recordedNode, Chain: '1', Name: 'Recorded' }, 'Add chain');
  await expect(app.title).toHaveText('Home');
  await expect(page.getByLabel('Networks that are on')).toHaveText('Recorded');
  await app.go('Console');

  await test.step('an operation that only the recorded chain has', async () => {
    await app.openRow('app_action, operation');
    await expect(app.field('message')).toBeFocused();
    for (const text of ['hello', 'seven', '0xC0FFEE']) {
      await keyboard.insertText(text);
      await keyboard.press('Tab');
      await keyboard.press('Tab');
    }
    await keyboard.press('ControlOrMeta+Enter');
    await expect(app.alert).toHaveText('Enter a whole number.');
    await expect(app.field('n')).toBeFocused();
    await app.openRow('ft4');
    await expect(page.getByRole('row', { name: 'burn, operation' })).toBeVisible();
    await checkAccessibility(app, 'console-operation');
    await app.submit({ n: '7' }, 'Review');
    await expect(app.dialog.locator('.effect')).toHaveText(
      /^Call app_action.*does not know.*message"hello"n7datax"C0FFEE"$/,
    );
    await app.press('Reject');
  });

  await test.step("a line's account does not carry into the next line", async () => {
    await paste(`chr tx app_action a 1 00 --ft-auth --ft-account-id ${'AB'.repeat(32)}`);
    await expect(app.button(/Add auth for$/)).toContainText('Pasted account');
    await paste(String.raw`chr tx --ft-auth app_action $'roses\nviolets' $(date +%s) 00`);
    await expect(app.field('message')).toHaveValue('roses\nviolets');
    await expect(app.button(/Add auth for$/)).toContainText('No account');
    await app.field('message').fill('hello');
  });

  await test.step('a pasted line fills a struct, and a second operation joins it', async () => {
    const [{ id: key }] = (await app.call('keys.list')).keys;
    await paste(
      `chr tx ft4.ras_open \\\n  '[0, [["A", "T"], x"${key}"], null]' null \\\n  --secret my.keypair`,
    );
    await expect(app.field('args[1]')).toHaveValue(`x"${key}"`);
    await expect(app.front).toContainText('--secret: no key file is read');
    await app.pick('More for args', 'Write as a Rell literal');
    await expect(app.field('args')).toHaveValue(`[["A", "T"], x"${key}"]`);
    await checkAccessibility(app, 'console-pasted');
    await app.press('Add an operation');
    await open('.register_account', 'ft4.register_account');
    await app.pick(/After signing/, 'valid for a week');
    await app.press('Review');
    await expect(app.dialog).toContainText('sent only when you ask');
    await app.press('Approve and sign');
    await expect(app.dialog.getByRole('status')).toContainText('Paused');
    await app.press('Done');
  });

  await test.step('what was kept is posted, and shows in the latest block', async () => {
    await app.toggle('Kept');
    await app.press('Copy as hex');
    await expect.poll(() => app.clipboard()).toMatch(/^A5[0-9A-F]{400,}$/);
    await checkAccessibility(app, 'console-kept');
    await app.press('Send…');
    await app.press('Send now');
    await expect(app.dialog.getByRole('status')).toContainText('Confirmed');
    await app.press('Done');
    await app.toggle('Blocks');
    await app.activate(app.button(/^Block \d+/).first());
    await expect(app.front).toContainText('ft4.register_account()');
    await checkAccessibility(app, 'console-blocks');
  });

  await test.step("a query's pages are followed, and what was typed is remembered", async () => {
    await open('accounts by type', 'ft4.get_accounts_by_type');
    await app.submit({ type: 'FT4_USER', page_size: '1' }, 'Run');
    await app.press('Next page');
    const [{ id }] = await app.call('accounts.refresh').then(() => app.call('accounts.list'));
    await expect(app.region('Result')).toContainText(id);
    await checkAccessibility(app, 'console-result');
    await app.press('Copy as a literal');
    await expect.poll(() => app.clipboard()).toBe(`["data": [x"${id}"], "next_cursor": null]`);

    await app.go('Home');
    await app.go('Console');
    await expect(app.region('Result')).toContainText('Page 2');
    await open('app_action');
    await expect(app.field('message')).toHaveValue('hello');
  });

  await test.step("a refused line takes the last line's form and notice away", async () => {
    await paste('chr tx app_action a 1 00 --await');
    await expect(app.front).toContainText('Not taken from the pasted line');
    await paste("chr tx app_action 'never closed");
    await expect(app.front).toContainText('No operation yet');
    await expect(app.front).not.toContainText('Not taken from the pasted line');
  });
});
