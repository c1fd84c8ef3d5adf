import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { root, say } from './run.js';

/** @type {{ package: string, version: string, flags: string[] }} */
const pinned = JSON.parse(readFileSync(join(root, 'main', 'relay', 'server', 'cometbft.json'), 'utf8'));
const GO_ENV = { CGO_ENABLED: '0' };

/**
 * Names the pinned CometBFT in LATCHKEY_COMETBFT, and builds it with Go unless the user's cache has it. That takes
 * a minute or two, so call this before the rest of the set-up. Until the build ends, the folder that
 * LATCHKEY_COMETBFT_BUILD names exists, and the tests on real relays wait. If it fails, only they fail.
 * @param {AbortSignal} [signal] ends a build that is no longer needed. Go keeps its progress for the next.
 */
export async function installCometBft(signal) {
  if (process.env.LATCHKEY_COMETBFT) return;
  const program = cachedProgram();
  process.env.LATCHKEY_COMETBFT = program;
  if (existsSync(program)) return;

  say(`Building CometBFT ${pinned.version} with Go, into ${dirname(program)}`);
  await build(program, signal).catch((error) => {
    if (signal?.aborted) return;
    say(`${error.message}
CometBFT could not be built, so the tests on real relays will fail.
Install Go 1.25 or later (https://go.dev/dl), or name a CometBFT ${pinned.version} in LATCHKEY_COMETBFT.`);
  });
}

/** Outside the checkout, so that every clone shares it. */
function cachedProgram() {
  const { platform, arch, env } = process;
  const usual = platform === 'darwin' ? join(homedir(), 'Library', 'Caches') : join(homedir(), '.cache');
  const recipe = createHash('sha256').update(JSON.stringify([pinned, GO_ENV, platform, arch]));
  return join(
    env.XDG_CACHE_HOME || env.LOCALAPPDATA || usual,
    'latchkey-dev',
    `cometbft-${pinned.version}-${recipe.digest('hex').slice(0, 12)}`,
    platform === 'win32' ? 'cometbft.exe' : 'cometbft',
  );
}

/**
 * The program is renamed into its place, so no other run finds half of it.
 * @param {string} program
 * @param {AbortSignal} [signal]
 */
async function build(program, signal) {
  mkdirSync(dirname(program), { recursive: true });
  const staging = mkdtempSync(`${program}-building-`);
  process.env.LATCHKEY_COMETBFT_BUILD = staging;
  try {
    const go = spawn('go', ['install', ...pinned.flags, `${pinned.package}@${pinned.version}`], {
      env: { ...process.env, ...GO_ENV, GOBIN: staging },
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    // On an interrupt, Go removes its temporary files.
    const interrupt = () => go.kill('SIGINT');
    signal?.addEventListener('abort', interrupt);
    process.on('exit', interrupt);
    const [messages, [code]] = await Promise.all([text(go.stderr), once(go, 'close')]);
    if (code !== 0) throw new Error(messages.replace(/^go: downloading .*\n/gm, '').trim());
    renameSync(join(staging, basename(program)), program);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
