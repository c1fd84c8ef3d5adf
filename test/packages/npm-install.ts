import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findElectron } from '../../scripts/setup/electron.js';
import { root } from '../../scripts/setup/run.js';
import { expect } from '../e2e/support/test.ts';
import { checkCommandLine, DEBUGGING, doMainJob, InstalledApp, run } from './installed.ts';

const CONSUMER = `
import { encodeGtv } from 'latchkey/postchain';
import * as provider from 'latchkey/provider';
import * as relay from 'latchkey/relay';
import { startSandbox } from 'latchkey/sandbox';

const sandbox = await startSandbox();
console.log((await sandbox.fundedAccount()).asset.symbol);
await sandbox.close();
console.log(Buffer.from(encodeGtv(null)).toString('hex'), Object.keys(provider).length > 0, Object.keys(relay).length > 0);
// @ts-expect-error GTV has no symbols, and the types say so.
export const wrong = () => encodeGtv(Symbol());
`;

/** The throwaway desktop has a home of its own, and npm needs the user's: its settings and cache are there. */
export const env = { ...process.env, HOME: process.env.LATCHKEY_USER_HOME, FORCE_COLOR: undefined };

/** Installs the package into a new project, and uses the libraries, the commands and the wallet. */
export async function checkInstall(source, folder) {
  const cwd = join(folder, 'project');
  mkdirSync(cwd);
  writeFileSync(
    join(cwd, 'package.json'),
    JSON.stringify({ type: 'module', allowScripts: { keytar: true } }),
  );
  await run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', source], {
    cwd,
    env,
  });

  writeFileSync(join(cwd, 'use.js'), CONSUMER);
  // It stands in for Electron's own download, which a test may not make.
  const { path } = findElectron();
  const withElectron = { cwd, env: { ...env, LATCHKEY_ELECTRON: path } };
  expect(await run(process.execPath, ['use.js'], withElectron)).toBe('PLAY\na0020500 true true\n');
  const checks = [
    '--noEmit',
    '--strict',
    '--checkJs',
    '--allowJs',
    '--module',
    'nodenext',
    '--types',
    'node',
  ];
  const typeRoots = ['--typeRoots', join(root, 'node_modules', '@types')];
  await run(join(root, 'node_modules', '.bin', 'tsc'), [...checks, ...typeRoots, 'use.js'], { cwd });

  const latchkey = join(cwd, 'node_modules', '.bin', 'latchkey');
  await checkCommandLine(latchkey, withElectron);

  const LATCHKEY_ELECTRON = join(folder, 'electron');
  writeFileSync(LATCHKEY_ELECTRON, `#!/bin/sh\nexec '${path}' ${DEBUGGING} "$@"\n`, { mode: 0o755 });
  const LATCHKEY_HOME = join(folder, 'home');
  const app = await InstalledApp.open([latchkey], {
    cwd,
    env: { ...process.env, LATCHKEY_ELECTRON, LATCHKEY_HOME },
  });
  await doMainJob(app).finally(() => app.quit());
}
