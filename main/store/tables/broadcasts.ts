import type { BroadcastView } from '../../../shared/contract/relays.ts';
import type { Database } from '../database.ts';

export interface BroadcastRecord extends Omit<BroadcastView, 'resent'> {
  setId: string;
  /** The id of the master key that signs it. */
  owner: string;
  /** The approved draft, and then the batch as it was last signed. Empty once the receipt holds it. */
  bytes: Uint8Array;
  receipt: string | null;
}

type BroadcastResult = Pick<BroadcastRecord, 'stage' | 'cause' | 'relays' | 'height' | 'receipt'>;

const VIEW = `SELECT id, summary, approvedAt, stage, cause, relays, height,
  (SELECT stage FROM broadcasts AS later WHERE later.id = broadcasts.resentAs) AS resent FROM broadcasts`;
const LIVE = "stage NOT IN ('committed', 'failed')";

export function broadcasts(db: Database) {
  return {
    get: (id: string) => db.get<BroadcastRecord>('SELECT * FROM broadcasts WHERE id = :id', { id }),

    view: (id: string) => db.get<BroadcastView>(`${VIEW} WHERE id = :id`, { id }),

    list: (setId: string, limit: number) =>
      db.all<BroadcastView>(`${VIEW} WHERE setId = :setId ORDER BY rowid DESC LIMIT :limit`, {
        setId,
        limit,
      }),

    any: (): boolean => db.get('SELECT 1 FROM broadcasts') !== undefined,

    live: () => db.all<BroadcastRecord>(`SELECT * FROM broadcasts WHERE ${LIVE} ORDER BY rowid`),

    /** `replaces` is the failed batch whose records it holds. False if those have been sent anew already. */
    add(entry: BroadcastRecord, replaces: string | null): boolean {
      if (replaces !== null) {
        const ids = { id: entry.id, replaces };
        if (!db.run('UPDATE broadcasts SET resentAs = :id WHERE id = :replaces AND resentAs ISNULL', ids))
          return false;
        db.run('UPDATE broadcasts SET resentAs = :id WHERE resentAs = :replaces', ids);
      }
      const sql = `INSERT INTO broadcasts VALUES (:id, :setId, :owner, :summary, :approvedAt, :stage, :cause,
        :relays, :height, :receipt, :bytes, NULL)`;
      db.run(sql, entry);
      return true;
    },

    keep(id: string, bytes: Uint8Array) {
      db.run("UPDATE broadcasts SET bytes = :bytes, stage = 'sending' WHERE id = :id", { id, bytes });
    },

    end(id: string, ending: BroadcastResult) {
      const sql = `UPDATE broadcasts SET stage = :stage, cause = :cause, relays = :relays, height = :height,
        receipt = :receipt, bytes = iif(:receipt ISNULL, bytes, x'') WHERE id = :id AND ${LIVE}`;
      db.run(sql, { ...ending, id });
    },
  };
}
