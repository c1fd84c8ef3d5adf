import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findElectron } from '../../scripts/setup/electron.js';
import { root } from '../../scripts/setup/run.js';
import { approve, importWallet, payShop, play, trySandbox } from '../e2e/support/steps.ts';
import { expect, test } from '../e2e/support/test.ts';
import { ABANDON } from '../support/phrases.ts';

/** The system then refuses the app's writes to files, as it does on a full disk. */
function limitFiles(app, bytes) {
  execFileSync('prlimit', [`--pid=${app.electron.process().pid}`, `--fsize=${bytes}:`]);
}

/** Starts the app and lets it end, and gives what its dialogs said. Root gives up its right to write anywhere. */
function startIn(home) {
  const { path, flags } = findElectron();
  const asAnyUser =
    process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-all'] : [];
  const [program, ...args] = [...asAnyUser, path, root, '--disable-gpu', ...flags];
  const NODE_OPTIONS = `--require ${JSON.stringify(join(root, 'test/faults/dialogs.cjs'))}`;
  const env = { ...process.env, NODE_OPTIONS, LATCHKEY_HOME: home };
  const { status, stdout } = spawnSync(program, args, { env, encoding: 'utf8', timeout: 120_000 });
  return { status, said: stdout };
}

test('the wallet comes through a full disk, a crashed sandbox, a sleep and a crashed window', async ({
  app,
}) => {
  await importWallet(app, ABANDON);
  await trySandbox(app);

  await test.step('a full disk stops a payment before it is posted, and it can be approved again', async () => {
    await app.go('Send');
    await app.pick('Address book', 'Practice shop');
    await app.submit({ Amount: '1' }, 'Review');
    await expect(app.button('Approve and sign')).toBeVisible();
    limitFiles(app, 0);
    await app.press('Approve and sign');
    await expect(app.alert).toContainText('Check that the disk has room');
    limitFiles(app, 'unlimited');
    await approve(app);
    await app.press('Done');
    await expect(app.front).toContainText(`You have ${play('999')}`);
  });

  await test.step('a sandbox that crashed is started again, with its chains', async () => {
    const sandboxes = () =>
      app.inMain(({ app }) =>
        app.getAppMetrics().flatMap(({ name, pid }) => (name === 'Latchkey sandbox' ? pid : [])),
      );
    const [crashed] = await sandboxes();
    process.kill(crashed, 'SIGKILL');
    await expect.poll(async () => (await sandboxes()).filter((pid) => pid !== crashed)).toHaveLength(1);
    await payShop(app, '2');
    await expect(app.front).toContainText(`You have ${play('997')}`);
  });

  await test.step('a sleep ends the logins that last until a lock, and waking reads the chains', async () => {
    const [{ chain, id }] = await app.call('accounts.list');
    const account = { chainRid: chain.rid, accountId: id };
    await app.call('logins.begin', { account, terms: {}, keeping: 'until-lock' });
    const keys = async () => (await app.call('keys.list')).keys;
    expect(await keys()).toHaveLength(2);
    await app.inMain(({ powerMonitor }) => powerMonitor.emit('suspend'));
    await expect.poll(keys).toHaveLength(1);
    const [{ readAt }] = await app.call('accounts.list');
    await app.inMain(({ powerMonitor }) => powerMonitor.emit('resume'));
    await expect.poll(async () => (await app.call('accounts.list'))[0].readAt).toBeGreaterThan(readAt);
  });

  await test.step('a window that crashed is opened again, and says so', async () => {
    // Playwright does not follow a page through a crash, so main is asked.
    const shown = () =>
      app.inMain(({ webContents }) => {
        const [page] = webContents.getAllWebContents();
        return page.isCrashed() || page.isLoading() ? '' : page.executeJavaScript('document.body.innerText');
      });
    const pid = await app.inMain(({ webContents }) => webContents.getAllWebContents()[0].getOSProcessId());
    const crash = app.page.waitForEvent('crash');
    process.kill(pid, 'SIGKILL');
    await crash;
    await expect.poll(shown).toContain('The window stopped, and was opened again');
    await expect.poll(shown).toContain(play('997'));
  });
});

test('a data folder that cannot be written is named, and left as it is', async ({ folder }) => {
  chmodSync(folder, 0o500);
  const { status, said } = startIn(folder);
  chmodSync(folder, 0o700);
  expect(said).toContain(`The data folder, ${folder}, cannot be written`);
  expect([status, readdirSync(folder)]).toEqual([1, []]);
});

test('a damaged database is set aside if the user agrees, and the wallet opens', async ({ folder }) => {
  const damaged = 'not a database'.repeat(100);
  writeFileSync(join(folder, 'wallet.db'), damaged);
  const { status, said } = startIn(folder);
  expect(said).toMatch(/database is damaged\nYour keys are not in it.*Only your keys could be kept/s);
  const [, keptIn] = /The damaged file is in (.+)\.$/m.exec(said);
  expect(readFileSync(join(keptIn, 'wallet.db'), 'utf8')).toBe(damaged);
  expect(status).toBe(0);
});
