import { DatabaseSync } from 'node:sqlite';
import { Database } from './database.ts';
import * as factories from './repositories.ts';
import { migrate } from './schema.ts';

export type Repositories = { [Name in keyof typeof factories]: ReturnType<(typeof factories)[Name]> };

export function openDatabase(file: string): Database {
  const db = new Database(new DatabaseSync(file, { timeout: 5000 }));
  db.sqlite.exec('PRAGMA synchronous = FULL');
  // A statement's journal would otherwise go to a temporary file, and a long history's indexes be read again and again.
  db.sqlite.exec('PRAGMA temp_store = MEMORY; PRAGMA cache_size = -16000');
  migrate(db);
  db.sqlite.exec('PRAGMA journal_mode = WAL');
  return db;
}

export function openRepositories(db: Database, file: string): Repositories {
  const entries = Object.entries(factories).map(([name, create]) => [name, create(db, file)]);
  return Object.fromEntries(entries);
}
