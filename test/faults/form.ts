import { spawnSync } from 'node:child_process';

/** Every random choice of the fault suite follows from this, so that a failure can be had again. */
export const seed = Number(process.env.LATCHKEY_SEED ?? 1);

/** For a test whose short form can do only one of `count` parts: a seed from 1 to `count`, chosen by the commit. */
export function rotatingSeed(count) {
  if (process.env.LATCHKEY_SEED || process.env.LATCHKEY_LONG_FAULTS) return seed;
  const { stdout } = spawnSync('git', ['rev-parse', 'HEAD'], { cwd: import.meta.dirname, encoding: 'utf8' });
  return 1 + ((Number.parseInt(stdout?.slice(0, 8), 16) || 0) % count);
}

/** How often to do something: `short` in `npm test`, `long` in `npm run test:faults`. */
export const rounds = (short, long) => (process.env.LATCHKEY_LONG_FAULTS ? long : short);
