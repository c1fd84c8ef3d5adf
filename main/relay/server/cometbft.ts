import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { LatchkeyError } from '../../../shared/errors.ts';
import pinned from './cometbft.json' with { type: 'json' };
import { SET_FILE } from './folders.ts';

/** The pinned release calls itself 0.38.26. Those before it can halt on a block's time. */
const OLDEST_PATCH = 26;
const TARGET = `${pinned.package}@${pinned.version}`;

class CometMissingError extends LatchkeyError {
  override name = 'CometMissingError';
}

/**
 * The program in LATCHKEY_COMETBFT, or on the PATH, or else the pinned release, built with Go under `folder`. The relays
 * in one set's folder share a build.
 */
export function findCometBft(folder: string, env: NodeJS.ProcessEnv, say: (line: string) => void): string {
  const isSuitable = (program: string) => {
    const { stdout } = spawnSync(program, ['version'], { env, encoding: 'utf8' });
    return Number(/^0\.38\.(\d+)/.exec(stdout ?? '')?.[1]) >= OLDEST_PATCH;
  };
  const named = env.LATCHKEY_COMETBFT;
  if (named && isSuitable(named)) return named;
  if (named) {
    throw new CometMissingError(
      `LATCHKEY_COMETBFT does not name CometBFT ${pinned.version} or a later 0.38.`,
    );
  }
  const programIn = (home: string) =>
    resolve(home, 'bin', process.platform === 'win32' ? 'cometbft.exe' : 'cometbft');
  const isInSet = !existsSync(join(folder, SET_FILE)) && existsSync(resolve(folder, '..', SET_FILE));
  const built = programIn(isInSet ? resolve(folder, '..') : folder);
  const bin = dirname(built);
  const found = ['cometbft', ...new Set([built, programIn(folder)])].find(isSuitable);
  if (found) return found;

  if (spawnSync('go', ['version'], { env }).status !== 0) {
    throw new CometMissingError(
      `A relay needs CometBFT ${pinned.version} or a later 0.38. Put it on the PATH, or install Go 1.25 or later ` +
        '(https://go.dev/dl) and start again, and it is built for you.',
    );
  }
  say(`Building CometBFT ${pinned.version} with Go, into ${bin}. This takes a minute or two, once.`);
  const building = { ...env, GOBIN: bin, CGO_ENABLED: '0' };
  spawnSync('go', ['install', ...pinned.flags, TARGET], { env: building, stdio: ['ignore', 2, 2] });
  if (isSuitable(built)) return built;
  throw new CometMissingError(
    `Go could not build ${TARGET}. Its message is above. It takes Go 1.25 or later.`,
  );
}
