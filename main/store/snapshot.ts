import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { DatabaseSync } from 'node:sqlite';
import { Database } from './database.ts';
import { migrate } from './schema.ts';

/** Parents before their children. History is left out: it is large, and the chains have it. */
const RESTORED_TABLES = [
  'preferences',
  'keys',
  'networks',
  'chains',
  'accounts',
  'logins',
  'registrations',
  'contacts',
  'notes',
  'relaySets',
  'outbox',
  'crossings',
  'hidden_assets',
  'payouts',
  'payout_rows',
  'batches',
  'proposals',
  'signatures',
];

type Side = 'main' | 'backup';

/** The data half of a backup: a database of its own, so that an old one goes through the same migrations. */
export function snapshot(db: Database, file: string) {
  const scratch = `${file}-snapshot`;

  function withScratch<Result>(work: () => Result): Result {
    rmSync(scratch, { force: true });
    try {
      return work();
    } finally {
      rmSync(scratch, { force: true });
    }
  }

  function editScratch(edit: (copy: Database) => void): void {
    const copy = new DatabaseSync(scratch);
    try {
      edit(new Database(copy));
    } finally {
      copy.close();
    }
  }

  function copyTables(from: Side, to: Side): void {
    db.run('ATTACH :scratch AS backup', { scratch });
    try {
      const copies = RESTORED_TABLES.map(
        (table) => `INSERT OR IGNORE INTO ${to}.${table} SELECT * FROM ${from}.${table}`,
      );
      db.transaction(() => db.sqlite.exec(copies.join(';')));
    } finally {
      db.sqlite.exec('DETACH backup');
    }
  }

  return {
    take: (): Uint8Array =>
      withScratch(() => {
        editScratch(migrate);
        copyTables('main', 'backup');
        editScratch((copy) =>
          copy.sqlite.exec(`DELETE FROM preferences WHERE name NOT IN ('settings', 'relayOwner'); VACUUM`),
        );
        return readFileSync(scratch);
      }),

    /** Adds what is missing and replaces nothing. What was under way when the backup was made is paused. */
    merge: (bytes: Uint8Array): void =>
      withScratch(() => {
        writeFileSync(scratch, bytes, { mode: 0o600 });
        editScratch((copy) => {
          migrate(copy);
          copy.run('UPDATE batches SET restored = 1');
          copy.run(
            `UPDATE outbox SET progress = :paused, node = NULL WHERE progress ->> 'state' IN ('sending', 'waiting', 'throttled', 'unknown')`,
            { paused: { state: 'paused' } },
          );
        });
        copyTables('backup', 'main');
      }),
  };
}
