import type { AttentionItem, UnclaimedTransfer } from '../../../shared/contract/attention.ts';
import type { BlockRid, ChainRid } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';
import { type HistoryRecord, OF_LEDGER } from './history.ts';
import type { LedgerRef } from './ledgers.ts';

/** What the last look at a chain found. */
export interface AttentionRecord {
  chainRid: ChainRid;
  genesis: BlockRid;
  chainTime: number;
  /** For each account, the last entry of its history that was checked for being unclaimed. */
  through: Record<string, number>;
  found: AttentionItem[];
  /** Transfers that were once found unclaimed, and have been taken back. */
  recalled: UnclaimedTransfer[];
}

const PAGE_SIZE = 250;

export function attention(db: Database) {
  return {
    /** Without those of wiped chains. */
    list: () =>
      db.all<AttentionRecord>(
        'SELECT concerns.* FROM concerns JOIN chains ON rid = chainRid AND chains.genesis = concerns.genesis',
      ),

    save(record: AttentionRecord) {
      db.run(
        `INSERT OR REPLACE INTO concerns
         SELECT :chainRid, :genesis, :chainTime, :through, :found, :recalled FROM chains WHERE rid = :chainRid`,
        record,
      );
    },

    /** Whether an account's history has the return of such a transfer, which does not name the one that it returns. */
    hasRecall: (ledger: LedgerRef, recall: string, { asset, amount }: UnclaimedTransfer) =>
      db.get(
        `SELECT 1 FROM history WHERE ${OF_LEDGER} AND operation = :recall
         AND assetId = :assetId AND amount = :amount`,
        { ...ledger, recall, assetId: asset.id, amount },
      ) !== undefined,

    /** The first page of what an account has sent, in the entries above `after` and up to `through`. */
    sent: (ledger: LedgerRef, after: number, through: number) =>
      db.all<HistoryRecord>(
        `SELECT * FROM history WHERE ${OF_LEDGER} AND id > :after AND id <= :through AND direction = 'out'
         ORDER BY id LIMIT ${PAGE_SIZE}`,
        { ...ledger, after, through },
      ),
  };
}
