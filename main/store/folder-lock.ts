import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { explained } from './errors.ts';

const SQLITE_BUSY = 5;

/**
 * Takes a folder for this process, and gives the way to let it go, or null if another process has it. The lock is
 * SQLite's on an empty file: the system ends that with its process, so no kill leaves one behind.
 */
export function tryLock(folder: string): (() => void) | null {
  const file = join(folder, 'lock');
  let lock: DatabaseSync | undefined;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  try {
    lock = new DatabaseSync(file);
    lock.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
    return lock.close.bind(lock);
  } catch (error) {
    lock?.close();
    if (error instanceof Error && 'errcode' in error && error.errcode === SQLITE_BUSY) return null;
    throw explained(error, file);
  }
}
