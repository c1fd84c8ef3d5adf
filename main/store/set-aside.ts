import { existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { suspicionFile } from './damage.ts';
import { openStore } from './store.ts';

/** The database comes last, so that a new one never finds the log of the old. */
const partsOf = (file: string) => [`${file}-journal`, `${file}-shm`, `${file}-wal`, file].filter(existsSync);

/**
 * Moves a damaged database into a folder beside it, and puts a new one in its place. If the damage has spared
 * all that a backup would hold, that is carried over. The new one is made first: after a failure or a kill, the
 * next start must find the damaged one again, and not an empty wallet that knows of no payment under way.
 */
export async function setAside(file: string, workerScript: URL, now: number) {
  const fresh = `${file}-fresh`;
  for (const leftOver of partsOf(fresh)) await rm(leftOver);
  const store = await openStore(fresh, workerScript);
  const isCarriedOver = await store.snapshot.salvage(file).finally(store.close);

  const time = new Date(now).toISOString().slice(0, 23).replaceAll(':', '-');
  const folder = join(dirname(file), `damaged-${time}`);
  await mkdir(folder, { mode: 0o700 });
  for (const part of partsOf(file)) await rename(part, join(folder, basename(part)));
  await rename(fresh, file);
  await rm(suspicionFile(file), { force: true });
  return { folder, isCarriedOver };
}
