import { mkdir, open, readdir, readFile, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { LatchkeyError } from '../../shared/errors.ts';
import type { SecretStore } from './secret-store.ts';

const SUFFIX = '.item';
/** One name for every write, so that a kill leaves at most one behind, and the next write takes it away. */
const UNFINISHED = 'unfinished';

export class FileStoreError extends LatchkeyError {
  override name = 'FileStoreError';

  constructor(folder: string, cause: unknown) {
    const code = codeOf(cause);
    const remedy =
      code === 'ENOSPC' || code === 'EDQUOT'
        ? 'The disk is full: free some space'
        : 'Check that it is a folder that you may read and write';
    super(`The keys in ${folder} could not be reached (${code}). ${remedy}, and try again.`, { cause });
  }
}

/** For computers with no keychain: one file an item, so that damage to one spares the rest. */
export function fileStore(folder: string): SecretStore {
  const pathOf = (name: string) => join(folder, name + SUFFIX);
  const explained = <T>(work: Promise<T>) =>
    work.catch((cause: unknown) => {
      throw new FileStoreError(folder, cause);
    });

  async function readAll() {
    const items = new Map<string, string>();
    for (const file of (await ifPresent(readdir(folder))) ?? []) {
      if (!file.endsWith(SUFFIX)) continue;
      items.set(file.slice(0, -SUFFIX.length), await readFile(join(folder, file), 'utf8'));
    }
    return items;
  }

  async function write(name: string, text: string) {
    if (await mkdir(folder, { recursive: true, mode: 0o700 })) await syncFolder(dirname(folder));
    const unfinished = join(folder, UNFINISHED);
    await rm(unfinished, { force: true });
    const file = await open(unfinished, 'wx', 0o600);
    try {
      await file.writeFile(text);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(unfinished, pathOf(name));
    await syncFolder(folder);
  }

  async function remove(name: string) {
    await rm(pathOf(name), { force: true });
    await ifPresent(syncFolder(folder));
  }

  return {
    needsPassphrase: true,
    readAll: () => explained(readAll()),
    read: (name) => explained(ifPresent(readFile(pathOf(name), 'utf8'))),
    write: (name, text) => explained(write(name, text)),
    delete: (name) => explained(remove(name)),
  };
}

/** A rename outlasts a power cut only once its folder is flushed. Windows cannot flush a folder. */
async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
}

function ifPresent<T>(work: Promise<T>): Promise<T | undefined> {
  return work.catch((error: unknown) => {
    if (codeOf(error) !== 'ENOENT') throw error;
    return undefined;
  });
}

function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : 'unknown cause';
}
