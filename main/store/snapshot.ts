import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { DatabaseSync } from 'node:sqlite';
import { UNDER_WAY } from '../../shared/review.ts';
import { isSound } from './damage.ts';
import { Database } from './database.ts';
import { isDiskFull } from './errors.ts';
import { reconcile } from './reconcile.ts';
import { migrate } from './schema.ts';
import type { AccountRecord } from './tables/accounts.ts';

/** Parents before their children. History is left out: it is large, and the chains have it. */
const RESTORED_TABLES = [
  'preferences',
  'keys',
  'leaks',
  'networks',
  'chains',
  'trust',
  'accounts',
  'logins',
  'registrations',
  'contacts',
  'people',
  'quiet_keys',
  'notes',
  'relay_sets',
  'teams',
  'team_labels',
  'outbox',
  'crossings',
  'hidden_assets',
  'asset_pins',
  'payouts',
  'payout_rows',
  'payee_names',
  'payrolls',
  'payroll_runs',
  'batches',
  'proposals',
  'proposal_copies',
  'signatures',
  'command_ids',
];

type Side = 'main' | 'backup';

/** The data half of a backup: a database of its own, so that an old one goes through the same migrations. */
export function snapshot(db: Database, file: string) {
  const beside = `${file}-snapshot`;
  let scratch = beside;

  /** SQLite would play a journal that a kill left behind into the next file of that name. */
  function clear(): void {
    for (const part of ['', '-journal', '-wal', '-shm']) rmSync(scratch + part, { force: true });
  }

  function withScratch<Result>(work: () => Result, path = beside): Result {
    scratch = path;
    clear();
    try {
      return work();
    } finally {
      clear();
    }
  }

  function editScratch<Result>(edit: (copy: Database) => Result): Result {
    const copy = new DatabaseSync(scratch);
    try {
      return edit(new Database(copy));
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

  function takeIn(bytes: Uint8Array): void {
    writeFileSync(scratch, bytes, { mode: 0o600 });
    editScratch(migrate);
  }

  /** What was under way is paused. The accounts of a chain that has been wiped since are left out, and the sandbox's are given. */
  function mergeScratch(): AccountRecord[] {
    const known = db.all<{ rid: string; genesis: string }>('SELECT rid, genesis FROM chains');
    const leftOut = editScratch((copy) => {
      copy.run('UPDATE batches SET restored = 1');
      copy.run(
        `UPDATE outbox SET progress = :paused, node = NULL WHERE progress ->> 'state' IN (SELECT value FROM json_each(:states))`,
        { paused: { state: 'paused' }, states: UNDER_WAY },
      );
      const practice = `SELECT rid FROM chains JOIN networks ON id = networkId WHERE kind = 'sandbox'`;
      const practiceRids = copy.all<{ rid: string }>(practice).map(({ rid }) => rid);
      // They may be of another computer's sandbox, so their balances wait until this one's has been read.
      copy.run(
        `UPDATE accounts SET balances = '[]', locked = '[]', readAt = NULL WHERE chainRid IN (${practice})`,
      );
      const gone = known.flatMap((chain) =>
        copy.all<AccountRecord>(
          `DELETE FROM accounts WHERE NOT watched
           AND chainRid IN (SELECT rid FROM chains WHERE rid = :rid AND genesis != :genesis) RETURNING *`,
          chain,
        ),
      );
      reconcile(copy, db);
      return gone.filter(({ chainRid }) => practiceRids.includes(chainRid));
    });
    copyTables('backup', 'main');
    return leftOut;
  }

  return {
    /** SQLite gives a database only as a file, which is made and removed at `path`, or else in the data folder. */
    take: (path?: string): Uint8Array =>
      withScratch(() => {
        editScratch(migrate);
        copyTables('main', 'backup');
        editScratch((copy) =>
          copy.sqlite.exec(`PRAGMA temp_store = MEMORY;
            DELETE FROM preferences WHERE name NOT IN ('settings', 'relayOwner'); VACUUM`),
        );
        return readFileSync(scratch);
      }, path),

    /** Throws what `merge` would say of data that it cannot read. */
    check: (bytes: Uint8Array): void => withScratch(() => takeIn(bytes)),

    /** Adds what is missing and replaces nothing. Gives the practice accounts that were left out. */
    merge: (bytes: Uint8Array): AccountRecord[] =>
      withScratch(() => {
        takeIn(bytes);
        return mergeScratch();
      }),

    /**
     * Merges a damaged database like a backup, and tells whether it could. It is all or nothing: a payout
     * that had lost its transactions would look unpaid.
     */
    salvage: (damaged: string): boolean =>
      withScratch(() => {
        try {
          for (const part of ['', '-wal']) {
            if (existsSync(damaged + part)) copyFileSync(damaged + part, scratch + part);
          }
          editScratch(migrate);
          if (!editScratch((copy) => RESTORED_TABLES.every((table) => isSound(copy, table)))) return false;
          mergeScratch();
          return true;
        } catch (error) {
          // Room can be made. Anything else is damage that the checks missed, such as a row without its parent.
          if (isDiskFull(error)) throw error;
          return false;
        }
      }),
  };
}
