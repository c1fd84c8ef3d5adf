import type { ActivityCursor, ActivityFilter } from '../../../shared/contract/activity.ts';
import type { Database } from '../database.ts';
import { indexSample, searchFor } from '../search.ts';
import type { StoredAccessEvent } from './access-log.ts';
import { type LedgerEntry, OWN_WORDS } from './history.ts';
import type { OutboxRecord } from './outbox.ts';

export type ActivityRecord = ActivityCursor &
  (
    | ({ kind: 'movement' } & LedgerEntry)
    | ({ kind: 'access' } & StoredAccessEvent)
    | ({ kind: 'receipt' } & OutboxRecord)
  );

/** Rows of the chains that are on, and not from before a wipe. */
const CURRENT = `+chainRid IN (SELECT rid FROM chains JOIN networks ON networks.id = networkId WHERE enabled)
  AND genesis = (SELECT genesis FROM chains WHERE rid = item.chainRid)`;
const MOVEMENT_KEY = `printf('%s/%016d/%s', chainRid, id, accountId) AS key`;
/** How many pages of the newest entries a search tries first. */
const SAMPLE_PAGES = 3;
/** Up to so many entries are read and sorted more quickly than the whole history is passed over. */
const FEW = 1000;

/** History, the outbox and changes of access as one list. A transaction with movements is shown by those alone. */
export function activity(db: Database) {
  function newest<Row = ActivityRecord>(select: string, time: string, where: unknown[], parameters: object) {
    return db.all<Row>(
      `${select} WHERE ${[...where.filter(Boolean), CURRENT].join(' AND ')}
         AND ${time} BETWEEN :from AND :timestamp AND (${time} < :timestamp OR key < :key)
       ORDER BY ${time} DESC, key DESC LIMIT :limit`,
      parameters,
    );
  }

  return {
    page(filter: ActivityFilter, after: ActivityCursor | null, limit: number): ActivityRecord[] {
      const { account, direction, assetId, signedBy, from, until } = filter;
      const search = searchFor(db, filter.text ?? '');
      const start = after ?? { timestamp: (until ?? Number.MAX_SAFE_INTEGER - 1) + 1, key: '' };
      const parameters = {
        ...search.parameters,
        ...account,
        ...start,
        from: from ?? 0,
        direction,
        assetId,
        signedBy,
        limit,
      };
      const filters = [
        account && 'chainRid = :chainRid AND accountId = :accountId',
        signedBy && `signedBy ->> 'descriptor' = :signedBy`,
      ];
      // The index gives the order and answers every filter, so only the rows of the page are read.
      const inOrder = `INDEXED BY ${account ? 'history_by_account' : 'history_by_time'}`;
      const entries = <Row>(columns: string, conditions: string[], changed = {}, index = inOrder) =>
        newest<Row>(
          `SELECT ${columns}, ${MOVEMENT_KEY} FROM history AS item ${index}`,
          'timestamp',
          [...filters, direction && 'direction = :direction', assetId && 'assetId = :assetId', ...conditions],
          { ...parameters, ...changed },
        );
      const movementsWith = (conditions: string[], changed = {}, index = inOrder) =>
        entries<ActivityRecord>(`*, ${OWN_WORDS}, 'movement' AS kind`, conditions, changed, index);

      /** The index of words lists all its matches before it gives one, and a single letter matches nearly every entry. */
      function pageAmongNewest(): ActivityRecord[] | undefined {
        const sample = entries<{ serial: number; timestamp: number }>('serial, timestamp', [], {
          limit: SAMPLE_PAGES * limit,
        });
        const serials = sample.map(({ serial }) => serial);
        const found = movementsWith(
          [
            '+serial IN (SELECT value FROM json_each(:serials))',
            ...searchFor(db, filter.text ?? '', indexSample(db, serials)).movements,
          ],
          { serials, from: sample.at(-1)?.timestamp ?? 0 },
        );
        return found.length === limit ? found : undefined;
      }

      function pageByRareTerm(): ActivityRecord[] | undefined {
        for (const query of search.indexed) {
          const serials = db.column<number>(`${query} LIMIT ${FEW}`, parameters);
          const among = 'serial IN (SELECT value FROM json_each(:serials))';
          if (serials.length < FEW)
            return movementsWith([among, ...search.movements], { serials }, 'NOT INDEXED');
        }
        return undefined;
      }

      const isSearch = search.movements.length > 0;
      const movements =
        (isSearch && (pageAmongNewest() ?? pageByRareTerm())) || movementsWith(search.movements);
      if (direction || assetId) return movements;

      const changes = newest(
        `SELECT *, 'access' AS kind, printf('access/%016d', serial) AS key FROM access_events AS item`,
        'timestamp',
        [
          ...filters,
          `change IN ('added', 'removed')`,
          isSearch && 'FALSE',
          !signedBy &&
            'NOT EXISTS (SELECT 1 FROM outbox WHERE txRid = item.txRid AND NOT (handedBack AND proposal NOTNULL))',
        ],
        parameters,
      );
      const receipts = newest(
        `SELECT *, 'receipt' AS kind, txRid AS key, signedAt AS timestamp FROM outbox AS item`,
        'signedAt',
        [
          'NOT (handedBack AND proposal NOTNULL)',
          // A later step of a transfer between chains is shown with its transfer. Only its purpose has spaces.
          `purpose NOT LIKE '% %'`,
          signedBy && 'FALSE',
          ...search.receipts,
          'NOT EXISTS (SELECT 1 FROM history WHERE txRid = item.txRid)',
          `NOT EXISTS (SELECT 1 FROM history WHERE txRid = item.progress ->> 'txRid')`,
          account && 'chainRid = :chainRid AND :accountId IN (SELECT value FROM json_each(accounts))',
        ],
        parameters,
      );
      return [...movements, ...changes, ...receipts]
        .sort((a, b) => b.timestamp - a.timestamp || (a.key < b.key ? 1 : -1))
        .slice(0, limit);
    },
  };
}
