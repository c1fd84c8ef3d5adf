import type { AccountId, BlockRid, ChainRid, DescriptorId, TxRid } from '../../../shared/ids.ts';
import type { Progress, Review } from '../../../shared/review.ts';
import type { Database } from '../database.ts';
import type { ChainLife } from './chains.ts';
import { type CommandId, commandIds } from './command-ids.ts';
import type { ProposalStep } from './proposals.ts';

export interface OutboxStatus {
  progress: Progress;
  live: boolean;
  /** The node that took the last post. Others may not have heard of the transaction. */
  node: string | null;
  /** It is no longer live, but only by the nodes' word, so it is still looked up. */
  provisional?: boolean;
  /** When it was first said to be confirmed, or to have ended. */
  settledAt?: number | null;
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
  /** The proposal that it was a step of, and whether that counts it as missed. Handed back too, it is not in Activity. */
  proposal?: { id: string; step: ProposalStep; isMissed: boolean } | null;
}

/** A confirmed entry, by its block. */
type Landing = Pick<OutboxRecord, 'txRid'> & { height: number; timestamp: number; proven: 0 | 1 };

const OF_CHAIN = 'chainRid = :rid AND genesis = :genesis';
const DEFAULTS = { provisional: false, settledAt: null, proposal: null };

export function outbox(db: Database) {
  return {
    get: (txRid: TxRid) => db.get<OutboxRecord>('SELECT * FROM outbox WHERE txRid = :txRid', { txRid }),

    live: () => db.all<OutboxRecord>('SELECT * FROM outbox WHERE live'),

    followed: (): TxRid[] =>
      db
        .all<OutboxRecord>(
          'SELECT txRid FROM outbox WHERE live UNION SELECT txRid FROM outbox WHERE provisional',
        )
        .map(({ txRid }) => txRid),

    /** Those that are confirmed in a block after that time, newest first. A `limit` of -1 is none. */
    landings: (chain: ChainLife, after: number, limit: number) =>
      db.all<Landing>(
        `SELECT txRid, progress ->> 'height' AS height, progress ->> 'timestamp' AS timestamp, progress ->> 'proven' AS proven
         FROM outbox WHERE ${OF_CHAIN} AND progress ->> 'timestamp' > :after
         ORDER BY progress ->> 'timestamp' DESC LIMIT :limit`,
        { ...chain, after, limit },
      ),

    /** Those that an account's newer history shows in a block, though their receipts have them in another or in none. */
    contradicted: (chain: ChainLife, accountId: AccountId, afterId: number) =>
      db.all<{ txRid: TxRid; height: number }>(
        `SELECT DISTINCT txRid, height FROM (SELECT txRid, height FROM history WHERE ${OF_CHAIN} AND accountId = :accountId AND id > :afterId)
         JOIN outbox USING (txRid) WHERE progress ->> 'height' IS NOT height`,
        { ...chain, accountId, afterId },
      ),

    /** Whether another entry is proven to have used one of its EVM counters. */
    isOutrun: (entry: Pick<OutboxRecord, 'txRid' | 'counters' | 'draftHeight'>, chain: ChainLife): boolean =>
      db.get(
        `SELECT 1 FROM outbox, json_each(outbox.counters) AS used, json_each(:counters) AS own
         WHERE ${OF_CHAIN} AND outbox.counters != '[]' AND progress ->> 'proven' AND progress ->> 'height' > :draftHeight
           AND :txRid NOT IN (txRid, progress ->> 'txRid')
           AND json_extract(used.value, '$.account', '$.descriptor', '$.counter') = json_extract(own.value, '$.account', '$.descriptor', '$.counter')`,
        { ...entry, ...chain },
      ) !== undefined,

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
    add(entry: OutboxRecord, commandId?: CommandId): boolean {
      // Without `nop`, the same transaction has the same id in each life of a chain that is wiped.
      db.run('DELETE FROM outbox WHERE txRid = :txRid AND genesis != :genesis', entry);
      const sql = `INSERT INTO outbox VALUES (:txRid, :chainRid, :genesis, :bytes, :review, :purpose, :accounts,
        :counters, :draftHeight, :signedAt, :progress, :live, :node, :handedBack, :provisional, :settledAt, :proposal)
        ON CONFLICT DO UPDATE SET bytes = :bytes, progress = :progress, live = :live, node = :node,
          handedBack = :handedBack, provisional = :provisional, settledAt = :settledAt
        WHERE handedBack AND (live OR proposal NOTNULL)`;
      const isTaken = db.run(sql, { ...DEFAULTS, ...entry }) > 0;
      if (isTaken && commandId) commandIds(db).add({ ...commandId, txRid: entry.txRid, payoutId: null });
      return isTaken;
    },

    /** Keeps the verdict on a proposal's step, so that it can be corrected like any other. */
    keepStep(entry: OutboxRecord) {
      if (!db.get('SELECT 1 FROM outbox WHERE txRid = :txRid', entry)) outbox(db).add(entry);
      db.run('UPDATE outbox SET proposal = :proposal WHERE txRid = :txRid', entry);
    },

    /** An entry that is neither live nor provisional does not change. */
    update(txRid: TxRid, status: OutboxStatus) {
      db.run(
        `UPDATE outbox SET progress = :progress, live = :live, node = :node, provisional = :provisional,
         settledAt = :settledAt WHERE txRid = :txRid AND (live OR provisional)`,
        { ...DEFAULTS, ...status, txRid },
      );
    },

    /** Ends an entry of an earlier life of its chain, unless that life has come back meanwhile. */
    archive(txRid: TxRid) {
      db.run(
        `UPDATE outbox SET live = 0, provisional = 0
         WHERE txRid = :txRid AND genesis != (SELECT genesis FROM chains WHERE rid = chainRid)`,
        { txRid },
      );
    },

    /** Has a verdict looked into again, unless it is for the block at `shownHeight`. */
    reopen(txRid: TxRid, shownHeight = -1) {
      db.run(
        `UPDATE outbox SET provisional = 1, progress = json_replace(progress, '$.proven', json('false'))
         WHERE txRid = :txRid AND NOT live AND progress ->> 'height' IS NOT :shownHeight`,
        { txRid, shownHeight },
      );
    },

    /**
     * For a chain that has lost its blocks from `time` on, and has kept those up to `height`. Gives the entries that
     * were said to have ended since: a deadline may not have passed after all, and a counter not have moved.
     */
    setBack(chain: ChainLife, time: number, height: number): TxRid[] {
      const since = `${OF_CHAIN} AND (live OR settledAt >= :time)`;
      const parameters = { ...chain, time, height };
      db.run(
        `UPDATE outbox SET draftHeight = min(draftHeight, :height) WHERE ${since} AND counters != '[]'`,
        parameters,
      );
      return db
        .all<OutboxRecord>(
          `SELECT txRid FROM outbox WHERE ${since} AND progress ->> 'state' != 'confirmed'`,
          parameters,
        )
        .map(({ txRid }) => txRid);
    },
  };
}
