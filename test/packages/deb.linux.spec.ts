import { createHash } from 'node:crypto';
import { chownSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { listPackage } from '@electron/asar';
import { FuseV1Options as Fuse, getCurrentFuseWire } from '@electron/fuses';
import { expect, test } from '@playwright/test';
import { throwawayDesktop } from '../../scripts/desktop.js';
import { isRoot, root } from '../../scripts/setup/run.js';
import { payShop } from '../e2e/support/steps.ts';
import { checkCommandLine, DEBUGGING, doMainJob, InstalledApp, run } from './installed.ts';

const RELEASE = join(root, 'release');
const FOLDER = '/opt/Latchkey';
const NOBODY = { uid: 65_534, gid: 65_534 };
const released = (ending) =>
  join(
    RELEASE,
    readdirSync(RELEASE).find((file) => file.endsWith(ending)),
  );

let home = '';
const asNobody = () => ({ ...NOBODY, cwd: home, env: { PATH: '/usr/bin:/bin', HOME: home } });

function openAsNobody(...flags) {
  const { commandLine, env } = throwawayDesktop(['latchkey', DEBUGGING, ...flags], home);
  return InstalledApp.open(commandLine, { ...asNobody(), env: { ...asNobody().env, ...env } });
}

/** What the kernel says of the processes that run the page. */
async function pageProcesses({ browser }) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  return processInfo
    .filter(({ type }) => type === 'renderer')
    .map(({ id }) => {
      const status = readFileSync(`/proc/${id}/status`, 'utf8');
      const [userMap, ownMap] = [id, 'self'].map((each) => readFileSync(`/proc/${each}/uid_map`, 'utf8'));
      return {
        user: Number(/^Uid:\s+(\d+)/m.exec(status)[1]),
        hasOwnPids: /^NSpid:\s+\d+\s+\d+/m.test(status),
        hasOwnUsers: userMap !== ownMap,
        isFiltered: /^Seccomp:\s+2/m.test(status),
      };
    });
}

test.describe.configure({ mode: 'serial' });

test.beforeAll(async () => {
  test.setTimeout(400_000);
  expect(isRoot, 'Installing the package takes root.').toBe(true);
  expect(existsSync(FOLDER), 'A Latchkey is installed here, and this test would remove it.').toBe(false);
  home = mkdtempSync(join(tmpdir(), 'latchkey-user-'));
  chownSync(home, NOBODY.uid, NOBODY.gid);
  await run(process.execPath, ['scripts/package.js', 'deb', 'tar.gz'], { cwd: root });
  await run('dpkg', ['--install', released('.deb')]);
});

test.afterAll(async () => {
  if (!home) return;
  await run('dpkg', ['--purge', 'latchkey']);
  rmSync(home, { recursive: true, force: true });
});

test('the packages come with their checksums and the licences of what they hold', async () => {
  const sumOf = (file) => createHash('sha256').update(readFileSync(file)).digest('hex');
  const sums = readFileSync(released('SHA256SUMS-linux.txt'), 'utf8');
  for (const ending of ['.deb', '.tar.gz']) expect(sums).toContain(sumOf(released(ending)));
  const notices = readFileSync(join(FOLDER, 'resources', 'THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['@noble/secp256k1', 'keytar', 'react', '@fontsource-variable/inter'])
    expect(notices).toContain(`\n${name} `);
  expect(notices).not.toMatch(/^(postchain-client|@chromia\/ft4|ft3-lib|ethers) /m);
  expect(await run('tar', ['-tzf', released('.tar.gz')])).toContain('latchkey/latchkey-bin\n');
});

test('the program is fused, and holds one native module and no oracle or source map', async () => {
  const wire = await getCurrentFuseWire(join(FOLDER, 'latchkey-bin'));
  const stateOf = (fuse) => String.fromCharCode(wire[fuse]);
  const off = [Fuse.RunAsNode, Fuse.EnableNodeOptionsEnvironmentVariable, Fuse.EnableNodeCliInspectArguments];
  const on = [
    Fuse.OnlyLoadAppFromAsar,
    Fuse.EnableEmbeddedAsarIntegrityValidation,
    Fuse.EnableCookieEncryption,
  ];
  expect([off.map(stateOf).join(''), on.map(stateOf).join('')]).toEqual(['000', '111']);

  const files = listPackage(join(FOLDER, 'resources', 'app.asar'), { isPack: false });
  expect(new Set(files.flatMap((file) => /^\/node_modules\/([^/]+)/.exec(file)?.[1] ?? []))).toEqual(
    new Set(['keytar']),
  );
  expect(files.filter((file) => /\.(node|map|ts)$/.test(file))).toEqual([
    '/node_modules/keytar/build/Release/keytar.node',
  ]);
  const extension = readFileSync(join(FOLDER, 'resources', 'extension', 'manifest.json'), 'utf8');
  expect(JSON.parse(extension)).toMatchObject({ manifest_version: 3, permissions: ['storage'] });
  expect(statSync(join(FOLDER, 'chrome-sandbox'))).toMatchObject({ uid: 0, mode: 0o104755 });
});

test('an ordinary user runs the command line with no display', async () => {
  await checkCommandLine('latchkey', asNobody());
  expect(readFileSync('/usr/share/bash-completion/completions/latchkey', 'utf8')).toContain('--to-chain');
});

test("an ordinary user does the main job with Chromium's sandbox on, and needs no flag", async () => {
  const app = await openAsNobody();
  try {
    await doMainJob(app);
    expect(await pageProcesses(app)).toMatchObject([
      { user: NOBODY.uid, hasOwnPids: true, isFiltered: true },
    ]);
  } finally {
    await app.quit();
  }
});

test('where user namespaces are forbidden, the setuid helper gives the sandbox', async () => {
  const app = await openAsNobody('--disable-namespace-sandbox');
  try {
    await expect(app.account('Account 1')).toContainText('987.5');
    await payShop(app, '1');
    expect(await pageProcesses(app)).toEqual([
      { user: NOBODY.uid, hasOwnPids: true, hasOwnUsers: false, isFiltered: true },
    ]);
  } finally {
    await app.quit();
  }
});

test("removing the package takes the program, and leaves the user's keys and data", async () => {
  await run('dpkg', ['--purge', 'latchkey']);
  const paths = [
    FOLDER,
    '/usr/bin/latchkey',
    join(home, '.config/Latchkey/wallet.db'),
    join(home, '.local/share/keyrings/login.keyring'),
  ];
  expect(paths.map((path) => existsSync(path))).toEqual([false, false, true, true]);
});
