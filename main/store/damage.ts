import { existsSync, rmSync, writeFileSync } from 'node:fs';
import type { Database } from './database.ts';
import { DamagedDatabaseError } from './errors.ts';

/** Reading all of the database would slow every start, so it is done only after a call has met damage. */
export const suspicionFile = (file: string) => `${file}-suspect`;

export function suspect(file: string): void {
  try {
    writeFileSync(suspicionFile(file), '');
  } catch {
    // The damage will be met again.
  }
}

export function checkIfSuspect(db: Database, file: string): void {
  if (!existsSync(suspicionFile(file))) return;
  const tables = db.all<{ name: string }>(`SELECT name FROM pragma_table_list WHERE type = 'table'`);
  const isWhole = passes(db, 'PRAGMA integrity_check') && tables.every(({ name }) => isSound(db, name));
  if (!isWhole) throw new DamagedDatabaseError(file);
  rmSync(suspicionFile(file));
}

/** SQLite checks its own structures, and only reading the rows checks the values in them. */
export function isSound(db: Database, table: string): boolean {
  try {
    db.all(`SELECT * FROM ${table}`);
    return passes(db, `PRAGMA integrity_check(${table})`);
  } catch {
    return false;
  }
}

function passes(db: Database, check: string): boolean {
  return db.get<{ integrity_check: string }>(check)?.integrity_check === 'ok';
}
