import type { ChainRid } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';
import type { HistoryRecord } from './history.ts';
import type { OutboxRecord } from './outbox.ts';

export type ArchiveRecord =
  ({ kind: 'movement' } & HistoryRecord) | ({ kind: 'receipt'; timestamp: number } & OutboxRecord);

const BEFORE_A_WIPE = 'chainRid = rid AND item.genesis != chains.genesis';
/** The two ends of an index tell whether a chain's history has another first block, without reading its rows. */
const outermost = (end: 'min' | 'max') => `(SELECT ${end}(genesis) FROM history WHERE chainRid = rid)`;

/** The history and the outbox of chains from before they were wiped. */
export function archive(db: Database) {
  return {
    chains: (): ChainRid[] =>
      db
        .all<{ rid: ChainRid }>(
          `SELECT rid FROM chains WHERE ${outermost('min')} < genesis OR ${outermost('max')} > genesis
           UNION SELECT rid FROM outbox AS item CROSS JOIN chains WHERE ${BEFORE_A_WIPE}`,
        )
        .map(({ rid }) => rid),

    /** What this wallet signed is told by its review, and not again by its movements. */
    newest(rid: ChainRid, limit: number): ArchiveRecord[] {
      const from = (table: string, columns: string, also = '') =>
        db.all<ArchiveRecord>(
          `SELECT item.*, ${columns} FROM ${table} AS item, chains
           WHERE rid = :rid AND ${BEFORE_A_WIPE} ${also} ORDER BY timestamp DESC LIMIT :limit`,
          { rid, limit },
        );
      return [
        ...from('history', `'movement' AS kind`, 'AND txRid NOT IN (SELECT txRid FROM outbox)'),
        ...from(
          'outbox',
          `'receipt' AS kind, signedAt AS timestamp`,
          'AND NOT (handedBack AND proposal NOTNULL)',
        ),
      ]
        .sort((a, b) => b.timestamp - a.timestamp)
        .slice(0, limit);
    },
  };
}
