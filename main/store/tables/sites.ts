import type { SiteRights } from '../../../shared/contract/sites.ts';
import type { Database } from '../database.ts';
import type { OutboxRecord } from './outbox.ts';

export interface SiteRecord extends SiteRights {
  id: string;
  /** The pairing of the extension through which it is connected. */
  browserId: string;
  origin: string;
  connectedAt: number;
  lastUsedAt: number | null;
}

/** The connected sites. Like paired apps, they are in no backup. */
export function sites(db: Database) {
  return {
    list: () => db.all<SiteRecord>('SELECT * FROM sites ORDER BY connectedAt'),

    save(site: SiteRecord) {
      db.run(
        'INSERT OR REPLACE INTO sites VALUES (:id, :browserId, :origin, :addresses, :accounts, :connectedAt, :lastUsedAt)',
        site,
      );
    },

    remove(id: string) {
      db.run('DELETE FROM sites WHERE id = :id', { id });
    },

    /** The origins that were given a signature, and are connected no longer. */
    former: () =>
      db
        .all<{ origin: string }>(
          `SELECT asker ->> 'origin' AS origin FROM signatures WHERE asker ->> 'isSite'
           EXCEPT SELECT origin FROM sites`,
        )
        .map(({ origin }) => origin),

    /** All that was signed for an origin, in the present life of each chain. */
    signedFor: (origin: string) =>
      db.all<Pick<OutboxRecord, 'chainRid' | 'bytes'>>(
        `SELECT chainRid, bytes FROM signatures
         JOIN outbox ON txRid = outcome ->> 'txRid'
         JOIN chains ON rid = chainRid AND chains.genesis = outbox.genesis
         WHERE asker ->> 'origin' = :origin`,
        { origin },
      ),
  };
}
