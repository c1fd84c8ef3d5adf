import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';

export const PASSPHRASE = 'an old brass lantern';
export const BACKUP_PASSWORD = 'kept for later releases';
export const IMPORTED_KEY = '03'.repeat(32);

export const folderOf = (release) => join(import.meta.dirname, release);

export const RELEASES = readdirSync(import.meta.dirname).filter((name) => /^\d/.test(name));

export function shelve(folder, release) {
  copy(folder, folderOf(release), (name) => `${name}.gz`, gzipSync);
}

/** A copy of what a release stored, for one test to open and change. */
export function unshelve(release, folder) {
  copy(folderOf(release), folder, (name) => name.replace(/\.gz$/, ''), gunzipSync);
  return (...path) => join(folder, ...path);
}

function copy(from, to, rename, convert) {
  for (const entry of readdirSync(from, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const source = join(entry.parentPath, entry.name);
    const target = join(to, rename(relative(from, source)));
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, convert(readFileSync(source)));
  }
}
