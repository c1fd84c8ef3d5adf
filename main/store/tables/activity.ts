import type { ActivityCursor } from '../../../shared/contract/activity.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { Database } from '../database.ts';
import type { HistoryRecord } from './history.ts';
import type { OutboxRecord } from './outbox.ts';

export type ActivityRecord = ActivityCursor &
  (({ kind: 'movement' } & HistoryRecord) | ({ kind: 'receipt' } & OutboxRecord));

const START: ActivityCursor = { timestamp: Number.MAX_SAFE_INTEGER, key: '' };

/** Rows of the chains that are on, and not from before a wipe. */
const CURRENT = `EXISTS (SELECT 1 FROM chains JOIN networks ON networks.id = networkId
  WHERE enabled AND rid = item.chainRid AND chains.genesis = item.genesis)`;

/** History and the outbox as one list. A transaction with movements is shown by those alone. */
export function activity(db: Database) {
  function newest(select: string, time: string, where: string[], parameters: object) {
    return db.all<ActivityRecord>(
      `${select} WHERE ${[CURRENT, ...where].join(' AND ')}
         AND ${time} <= :timestamp AND (${time} < :timestamp OR key < :key)
       ORDER BY ${time} DESC, key DESC LIMIT :limit`,
      parameters,
    );
  }

  return {
    page(account: AccountRef | null, after: ActivityCursor | null, limit: number): ActivityRecord[] {
      const parameters = { ...account, ...(after ?? START), limit };
      const only = (condition: string) => (account ? [`chainRid = :chainRid AND ${condition}`] : []);
      const movements = newest(
        `SELECT *, 'movement' AS kind, printf('%s/%016d', chainRid, id) AS key FROM history AS item`,
        'timestamp',
        only('accountId = :accountId'),
        parameters,
      );
      const receipts = newest(
        `SELECT *, 'receipt' AS kind, txRid AS key, signedAt AS timestamp FROM outbox AS item`,
        'signedAt',
        [
          `NOT EXISTS (SELECT 1 FROM history WHERE txRid = coalesce(item.progress ->> 'txRid', item.txRid))`,
          ...only(':accountId IN (SELECT value FROM json_each(accounts))'),
        ],
        parameters,
      );
      return [...movements, ...receipts]
        .sort((a, b) => b.timestamp - a.timestamp || (a.key < b.key ? 1 : -1))
        .slice(0, limit);
    },
  };
}
