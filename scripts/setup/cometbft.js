import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cache, root, say } from './run.js';

/** @type {{ package: string, version: string, flags: string[] }} */
const pinned = JSON.parse(readFileSync(join(root, 'main', 'relay', 'server', 'cometbft.json'), 'utf8'));
const FOLDER = join(cache, `cometbft-${pinned.version}`);
const PROGRAM = join(FOLDER, process.platform === 'win32' ? 'cometbft.exe' : 'cometbft');

/**
 * Builds the pinned CometBFT with Go, and names it in LATCHKEY_COMETBFT. The build begins at once and takes a
 * minute or two, so call this before the rest of the set-up and await it after. Without it, only the tests on
 * real relays fail.
 */
export async function installCometBft() {
  process.env.LATCHKEY_COMETBFT ||= PROGRAM;
  if (existsSync(process.env.LATCHKEY_COMETBFT)) return;

  say(`Building CometBFT ${pinned.version} with Go`);
  const go = spawn('go', ['install', ...pinned.flags, `${pinned.package}@${pinned.version}`], {
    env: { ...process.env, GOBIN: FOLDER, CGO_ENABLED: '0' },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  process.on('exit', () => go.kill());
  let messages = '';
  go.stderr.on('data', (text) => {
    messages += text;
  });
  const [code] = await once(go, 'close').catch(() => [null]);
  if (code === 0) return;
  say(`${messages.replace(/^go: downloading .*\n/gm, '')}CometBFT could not be built, so the tests on real relays will fail.
Install Go 1.25 or later (https://go.dev/dl), or name a CometBFT ${pinned.version} in LATCHKEY_COMETBFT.`);
}
