import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { cache, root } from '../../../scripts/setup/run.js';

const COMMIT = 'b4f40cc';

/** The source of release 0.1.0, unpacked where it finds today's packages. Null in a clone that lacks its commit. */
export function firstRelease() {
  const tree = join(cache, `release-${COMMIT}`);
  if (existsSync(tree)) return tree;
  const archive = spawnSync('git', ['archive', COMMIT, 'main', 'shared', 'package.json'], {
    cwd: root,
    maxBuffer: 2 ** 26,
  });
  if (archive.status !== 0) return null;
  const unfinished = `${tree}.part`;
  mkdirSync(unfinished, { recursive: true });
  execFileSync('tar', ['-x', '-C', unfinished], { input: archive.stdout });
  renameSync(unfinished, tree);
  return tree;
}
