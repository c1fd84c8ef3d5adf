import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { LatchkeyError } from '../../../shared/errors.ts';

/** Rises with every change to a table that an existing chain may hold. */
const FORMAT_VERSION = 1;
const SQLITE_BUSY = 5;

class SandboxDataError extends LatchkeyError {
  override name = 'SandboxDataError';
}

/** One chain's database: in the file, or in memory. It stays locked against other processes until closed. */
export function openDatabase(file = ':memory:'): DatabaseSync {
  let database: DatabaseSync | undefined;
  try {
    mkdirSync(dirname(file), { recursive: true });
    database = new DatabaseSync(file);
    database.exec('PRAGMA locking_mode = EXCLUSIVE');
    const version = Number(database.prepare('PRAGMA user_version').get()?.user_version);
    if (version > FORMAT_VERSION) {
      throw new SandboxDataError(
        `${file} was written by a newer Latchkey (format ${version}; this one knows ${FORMAT_VERSION}). ` +
          'Update Latchkey, or use another data folder.',
      );
    }
    database.exec(
      `PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA user_version = ${FORMAT_VERSION}`,
    );
    return database;
  } catch (cause) {
    database?.close();
    throw cause instanceof LatchkeyError ? cause : new SandboxDataError(explain(file, cause), { cause });
  }
}

function explain(file: string, error: unknown): string {
  if (error instanceof Error && 'errcode' in error && error.errcode === SQLITE_BUSY) {
    return `Another sandbox is using ${dirname(file)}. Stop it, or use another data folder.`;
  }
  const reason = error instanceof Error ? error.message : error;
  return `The sandbox cannot open ${file} (${reason}). Move it away to start afresh, or use another data folder.`;
}

/** Keeps all that the work writes or, if it throws, nothing. Calls may nest. */
export function atomically<T>(database: DatabaseSync, work: () => T): T {
  database.exec('SAVEPOINT work');
  try {
    const result = work();
    database.exec('RELEASE work');
    return result;
  } catch (error) {
    // A full disk ends the whole transaction by itself.
    if (database.isTransaction) database.exec('ROLLBACK TO work; RELEASE work');
    throw error;
  }
}

export function dropTables(database: DatabaseSync): void {
  const tables = database.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").all();
  for (const { name } of tables) database.exec(`DROP TABLE "${name}"`);
}
