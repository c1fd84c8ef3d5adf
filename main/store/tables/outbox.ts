import type { AccountId, BlockRid, ChainRid, DescriptorId, TxRid } from '../../../shared/ids.ts';
import type { Progress, Review } from '../../../shared/review.ts';
import type { Database } from '../database.ts';

export interface OutboxStatus {
  progress: Progress;
  live: boolean;
  /** The node that took the last post. Others may not have heard of the transaction. */
  node: string | null;
}

export interface OutboxRecord extends OutboxStatus {
  txRid: TxRid;
  chainRid: ChainRid;
  genesis: BlockRid;
  bytes: Uint8Array;
  review: Review;
  /** Equal for two transactions that do the same thing. */
  purpose: string;
  accounts: AccountId[];
  counters: { account: AccountId; descriptor: DescriptorId; counter: number; operation: number }[];
  /** The chain's last block when it was drafted. */
  draftHeight: number;
  signedAt: number;
  /** Whoever asked for the signature has it. The bytes may lack others, and the wallet never posts them. */
  handedBack: boolean;
}

export function outbox(db: Database) {
  return {
    get: (txRid: TxRid) => db.get<OutboxRecord>('SELECT * FROM outbox WHERE txRid = :txRid', { txRid }),

    live: () => db.all<OutboxRecord>('SELECT * FROM outbox WHERE live'),

    /** The EVM-signed entries that are this transaction, or whose signature it is known to have carried. */
    confirmedBy: (carrier: TxRid) =>
      db.all<OutboxRecord>(
        `SELECT * FROM outbox WHERE counters != '[]' AND :carrier IN (txRid, progress ->> 'txRid')`,
        { carrier },
      ),

    /** Those of a chain's present life whose bytes hold one of these texts, oldest first. */
    holding: (chainRid: ChainRid, texts: string[]) =>
      db.all<OutboxRecord>(
        `SELECT outbox.* FROM outbox JOIN chains ON rid = chainRid AND chains.genesis = outbox.genesis
         WHERE chainRid = :chainRid
           AND EXISTS (SELECT 1 FROM json_each(:texts) WHERE instr(bytes, CAST(value AS BLOB)))
         ORDER BY draftHeight`,
        { chainRid, texts },
      ),

    /** Tells whether it was taken. What was handed back gives way to the same transaction with more signatures. */
    add(entry: OutboxRecord): boolean {
      // Without `nop`, the same transaction has the same id in each life of a chain that is wiped.
      db.run('DELETE FROM outbox WHERE txRid = :txRid AND genesis != :genesis', entry);
      const sql = `INSERT INTO outbox VALUES (:txRid, :chainRid, :genesis, :bytes, :review, :purpose,
        :accounts, :counters, :draftHeight, :signedAt, :progress, :live, :node, :handedBack)
        ON CONFLICT DO UPDATE SET bytes = :bytes, progress = :progress, node = :node, handedBack = :handedBack
        WHERE handedBack AND live`;
      return db.run(sql, entry) > 0;
    },

    /** Once an entry is no longer live, it never changes again. */
    update(txRid: TxRid, status: OutboxStatus) {
      db.run(
        'UPDATE outbox SET progress = :progress, live = :live, node = :node WHERE txRid = :txRid AND live',
        { ...status, txRid },
      );
    },
  };
}
