import type { SignerId } from '../../../shared/ids.ts';
import type { KeyInfo } from '../../../shared/keys.ts';
import type { Database } from '../database.ts';

/** The public copy of the vault's key list, with the user's names. */
export interface KeyRecord extends KeyInfo {
  name: string;
  /** It, or its phrase, was named in a rescue. */
  isLeaked?: true;
}

const IN_A_BROWSER = `(origin ->> 'kind' = 'browser')`;

export function keys(db: Database) {
  return {
    list: (): KeyRecord[] =>
      db
        .all<KeyRecord & { leaks: number }>(
          `SELECT *, (SELECT count(*) FROM leaks WHERE leaks.id IN (keys.id, origin ->> 'phraseId')) AS leaks
           FROM keys ORDER BY rowid`,
        )
        .map(({ leaks, ...key }) => (leaks > 0 ? { ...key, isLeaked: true } : key)),

    /** Makes the list this one, beside the browser wallets. A key that is already there keeps its name. */
    mirror(list: KeyRecord[]) {
      db.run(`DELETE FROM keys WHERE NOT ${IN_A_BROWSER} AND id NOT IN (SELECT value FROM json_each(:ids))`, {
        ids: list.map(({ id }) => id),
      });
      for (const key of list) {
        db.run(
          'INSERT INTO keys VALUES (:id, :name, :origin) ON CONFLICT DO UPDATE SET origin = :origin',
          key,
        );
      }
    },

    /** Tells whether it was new. */
    add: (key: KeyRecord) => db.run('INSERT OR IGNORE INTO keys VALUES (:id, :name, :origin)', key) > 0,

    removeBrowserWallet(id: SignerId) {
      db.run(`DELETE FROM keys WHERE id = :id AND ${IN_A_BROWSER}`, { id });
    },

    /** Drops the keys that lived in memory only, but for those that still do. Tells whether there were any. */
    dropErased(alive: SignerId[]): boolean {
      const sql = `DELETE FROM keys WHERE origin ->> 'inMemory' AND id NOT IN (SELECT value FROM json_each(:alive))`;
      return db.run(sql, { alive }) > 0;
    },

    rename(id: SignerId, name: string) {
      db.run('UPDATE keys SET name = :name WHERE id = :id', { id, name });
    },
  };
}
