import type { PayoutRow, RowState } from '../../../shared/contract/payouts.ts';
import type { Failure } from '../../../shared/errors.ts';
import type { TxRid } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';
import { batchesBy, rowStatuses } from './batch-status.ts';
import { notes } from './notes.ts';
import { type OutboxRecord, type OutboxStatus, outbox } from './outbox.ts';
import { type PayoutRecord, payouts } from './payouts.ts';

/** One transaction of a payout. */
export interface SignedBatch extends Pick<OutboxRecord, 'txRid' | 'bytes'> {
  /** The rest of what the outbox will take, in JSON: as objects, a thousand would stall main on their way here. */
  entry: string;
  deadline: number | null;
  step: number;
  rows: number[];
  notes: { opIndex: number; note: string }[];
}

const HELD = 'bytes IS NOT NULL AND txRid NOT IN (SELECT txRid FROM outbox)';
const QUEUED = `NOT restored AND NOT watched AND ${HELD}`;
const EMPTIED = 'watched = 0, entry = NULL, bytes = NULL';

/**
 * A payout's transactions wait here, and pass to the outbox one at a time. Only the outbox posts, so what it
 * does not have has never left this computer, unless it is in a proposal. That is watched until it has ended.
 */
export function batches(db: Database) {
  function held(txRid: TxRid): OutboxRecord | undefined {
    const found = db.get<{ entry: OutboxRecord; bytes: Uint8Array }>(
      `SELECT entry, bytes FROM batches WHERE txRid = :txRid AND ${HELD}`,
      { txRid },
    );
    return found && { ...found.entry, bytes: found.bytes };
  }

  /** `landed` is the transaction that holds its payments. */
  function release(txRid: TxRid, status: Partial<OutboxRecord> = {}, landed = txRid): void {
    const entry = held(txRid);
    if (!entry) return;
    outbox(db).add({ ...entry, ...status });
    const sql = `UPDATE batches SET ${EMPTIED} WHERE txRid = :txRid RETURNING notes`;
    for (const { opIndex, note } of db.get<Pick<SignedBatch, 'notes'>>(sql, { txRid })?.notes ?? []) {
      notes(db).set({ txRid: landed, opIndex }, note);
    }
  }

  return {
    of: (payoutId: string) => batchesBy(db, 'payoutId', payoutId),
    ofProposal: (proposalId: string) => batchesBy(db, 'proposalId', proposalId),

    /** The first that is queued, how the one before it stands, and the number of rows in the one after it. */
    turn(payoutId: string): { entry: OutboxRecord; before: RowState; next: number } | null {
      const [first, second] = db.all<{ txRid: TxRid; follows: TxRid | null; rows: number[] }>(
        `SELECT txRid, follows, rows FROM batches WHERE payoutId = :payoutId AND ${QUEUED} ORDER BY position LIMIT 2`,
        { payoutId },
      );
      const entry = first && held(first.txRid);
      if (!entry) return null;
      const [before] = first.follows ? batchesBy(db, 'txRid', first.follows) : [];
      return { entry, before: before?.status.state ?? 'paid', next: second?.rows.length ?? 0 };
    },

    /** A proposal's transactions that wait here, in their order. */
    heldSteps: (proposalId: string) =>
      db.all<{ step: number; txRid: TxRid; watched: boolean }>(
        `SELECT step, txRid, watched FROM batches WHERE proposalId = :proposalId AND ${HELD} ORDER BY step`,
        { proposalId },
      ),

    held,

    /** The payouts, and the proposals, that have transactions waiting here. */
    holders: () =>
      db.all<{ payoutId: string; proposalId: string | null }>(
        `SELECT DISTINCT payoutId, proposalId FROM batches WHERE ${HELD}`,
      ),

    /**
     * Binds rows to their bytes, all or none. It tells whether it did, which it does not if the payout
     * is gone, has been signed since `known` of its batches were seen, or has had one of these rows land.
     */
    bind(payoutId: string, known: number, signed: SignedBatch[], proposalId: string | null = null): boolean {
      const statuses = rowStatuses(db, payoutId);
      const isOpen = (row: number) => (statuses.get(row)?.state ?? 'failed') === 'failed';
      const exists = db.get('SELECT 1 FROM payouts WHERE id = :payoutId', { payoutId });
      const isUnchanged = exists && batchesBy(db, 'payoutId', payoutId).length === known;
      if (!isUnchanged || !signed.every(({ rows }) => rows.every(isOpen))) return false;
      for (const [i, batch] of signed.entries()) {
        db.run(
          `INSERT INTO batches VALUES (:txRid, :payoutId, :position, :follows, :proposalId, :step, :watched, :rows,
           :deadline, 0, NULL, :notes, :entry, :bytes)`,
          {
            ...batch,
            payoutId,
            proposalId,
            position: known + i,
            follows: signed[i - 1]?.txRid ?? null,
            watched: proposalId !== null,
          },
        );
      }
      db.run(
        `INSERT OR IGNORE INTO payee_names
         SELECT chainRid, payment ->> 'to', coalesce(payment ->> 'memo', ''), createdAt, label
         FROM payouts JOIN payout_rows ON payoutId = id WHERE id = :payoutId AND label NOTNULL AND payment NOTNULL
         ORDER BY 2, row`,
        { payoutId },
      );
      return true;
    },

    /** Makes a payout of a proposal whose sheet is elsewhere. Tells whether it did: not if another has part of it. */
    adopt(
      payout: Omit<PayoutRecord, 'size' | 'totals'>,
      rows: PayoutRow[],
      signed: SignedBatch[],
      proposalId: string,
    ): boolean {
      if (signed.some(({ txRid }) => batchesBy(db, 'txRid', txRid).length > 0)) return false;
      payouts(db).add(payout, rows);
      return batches(db).bind(payout.id, 0, signed, proposalId);
    },

    /** Queues a proposal's transactions, now that they have all their signatures. EVM ones change their ids. */
    queue(proposalId: string, complete: SignedBatch[]) {
      const ofStep = 'proposalId = :proposalId AND step = :step';
      let follows: TxRid | null = null;
      for (const { step, ...batch } of complete) {
        db.run(
          `UPDATE batches SET txRid = :txRid, entry = :entry, bytes = :bytes, follows = :follows, watched = 0,
           withdrawal = NULL WHERE ${ofStep} AND ${HELD}`,
          { ...batch, follows, proposalId, step },
        );
        follows =
          db.get<{ txRid: TxRid }>(`SELECT txRid FROM batches WHERE ${ofStep}`, { proposalId, step })
            ?.txRid ?? null;
      }
    },

    /** Does nothing if it has been withdrawn meanwhile. */
    release(txRid: TxRid) {
      if (db.get(`SELECT 1 FROM batches WHERE txRid = :txRid AND ${QUEUED}`, { txRid })) release(txRid);
    },

    /** For one that was watched, and has landed by another's hand or never will. The outbox corrects a wrong verdict. */
    end(txRid: TxRid, status: OutboxStatus) {
      const { progress } = status;
      if (progress.state === 'confirmed') {
        release(txRid, status, progress.txRid);
      } else if (status.provisional) {
        release(txRid, { ...status, handedBack: true });
      } else if ('cause' in progress) {
        db.run(`UPDATE batches SET withdrawal = :cause, ${EMPTIED} WHERE txRid = :txRid AND watched`, {
          ...progress,
          txRid,
        });
      }
    },

    /** The outbox looks these up, and posts none unless the user asks. */
    releaseRestored() {
      db.run(
        `UPDATE batches SET restored = 0, watched = 1 WHERE restored AND proposalId NOTNULL AND ${HELD}`,
      );
      for (const { txRid } of db.all<{ txRid: TxRid }>(
        `SELECT txRid FROM batches WHERE restored AND ${HELD}`,
      )) {
        release(txRid, { progress: { state: 'paused' } });
      }
    },

    /**
     * Takes what is queued out of the queue, unless the one `because` of which is gone already. Bytes that have
     * not left this computer are destroyed, and those of a proposal are watched again.
     */
    withdraw(payoutId: string, withdrawal: Failure, because?: TxRid) {
      if (because && !held(because)) return;
      const queued = `withdrawal = :withdrawal WHERE payoutId = :payoutId AND ${QUEUED}`;
      db.run(`UPDATE batches SET watched = 1, ${queued} AND proposalId NOTNULL`, { payoutId, withdrawal });
      db.run(`UPDATE batches SET ${EMPTIED}, ${queued}`, { payoutId, withdrawal });
    },
  };
}
