import type { ActivityCursor, ActivityFilter } from '../../../shared/contract/activity.ts';
import type { Database } from '../database.ts';
import { searchFor } from '../search.ts';
import { type LedgerEntry, OWN_WORDS } from './history.ts';
import type { OutboxRecord } from './outbox.ts';

export type ActivityRecord = ActivityCursor &
  (({ kind: 'movement' } & LedgerEntry) | ({ kind: 'receipt' } & OutboxRecord));

/** Rows of the chains that are on, and not from before a wipe. */
const CURRENT = `+chainRid IN (SELECT rid FROM chains JOIN networks ON networks.id = networkId WHERE enabled)
  AND genesis = (SELECT genesis FROM chains WHERE rid = item.chainRid)`;

/** History and the outbox as one list. A transaction with movements is shown by those alone. */
export function activity(db: Database) {
  function newest(select: string, time: string, where: unknown[], parameters: object) {
    return db.all<ActivityRecord>(
      `${select} WHERE ${[...where.filter(Boolean), CURRENT].join(' AND ')}
         AND ${time} BETWEEN :from AND :timestamp AND (${time} < :timestamp OR key < :key)
       ORDER BY ${time} DESC, key DESC LIMIT :limit`,
      parameters,
    );
  }

  return {
    page(filter: ActivityFilter, after: ActivityCursor | null, limit: number): ActivityRecord[] {
      const { account, direction, assetId, from, until } = filter;
      const search = searchFor(db, filter.text ?? '');
      const start = after ?? { timestamp: (until ?? Number.MAX_SAFE_INTEGER - 1) + 1, key: '' };
      const parameters = {
        ...search.parameters,
        ...account,
        ...start,
        from: from ?? 0,
        direction,
        assetId,
        limit,
      };
      // The index gives the order and answers every filter, so only the rows of the page are read.
      const movements = newest(
        `SELECT *, ${OWN_WORDS}, 'movement' AS kind, printf('%s/%016d/%s', chainRid, id, accountId) AS key
         FROM history AS item INDEXED BY ${account ? 'history_by_account' : 'history_by_time'}`,
        'timestamp',
        [
          account && 'chainRid = :chainRid AND accountId = :accountId',
          direction && 'direction = :direction',
          assetId && 'assetId = :assetId',
          ...search.movements,
        ],
        parameters,
      );
      if (direction || assetId) return movements;

      const receipts = newest(
        `SELECT *, 'receipt' AS kind, txRid AS key, signedAt AS timestamp FROM outbox AS item`,
        'signedAt',
        [
          'NOT (handedBack AND proposal NOTNULL)',
          ...search.receipts,
          'NOT EXISTS (SELECT 1 FROM history WHERE txRid = item.txRid)',
          `NOT EXISTS (SELECT 1 FROM history WHERE txRid = item.progress ->> 'txRid')`,
          account && 'chainRid = :chainRid AND :accountId IN (SELECT value FROM json_each(accounts))',
        ],
        parameters,
      );
      return [...movements, ...receipts]
        .sort((a, b) => b.timestamp - a.timestamp || (a.key < b.key ? 1 : -1))
        .slice(0, limit);
    },
  };
}
