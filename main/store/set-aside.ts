import { existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { suspicionFile } from './damage.ts';
import { openStore } from './store.ts';

/**
 * Moves a damaged database into a folder beside it, and begins a new one. If the damage has spared all
 * that a backup would hold, that is carried over.
 */
export async function setAside(file: string, workerScript: URL, now: number) {
  const time = new Date(now).toISOString().slice(0, 23).replaceAll(':', '-');
  const folder = join(dirname(file), `damaged-${time}`);
  await mkdir(folder, { mode: 0o700 });
  // The database goes last, so that a new one never finds the log of the old.
  for (const part of [`${file}-shm`, `${file}-wal`, file].filter(existsSync)) {
    await rename(part, join(folder, basename(part)));
  }
  await rm(suspicionFile(file), { force: true });

  const store = await openStore(file, workerScript);
  try {
    return { folder, isCarriedOver: await store.snapshot.salvage(join(folder, basename(file))) };
  } finally {
    await store.close();
  }
}
