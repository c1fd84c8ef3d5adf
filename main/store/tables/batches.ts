import type { OperationRef } from '../../../shared/contract/activity.ts';
import type { RowStanding, RowState } from '../../../shared/contract/payouts.ts';
import type { Failure } from '../../../shared/errors.ts';
import type { TxRid } from '../../../shared/ids.ts';
import type { Progress } from '../../../shared/review.ts';
import type { Database } from '../database.ts';
import { notes } from './notes.ts';
import { type OutboxRecord, outbox } from './outbox.ts';

type Counters = OutboxRecord['counters'];

/** One transaction of a payout. */
export interface SignedBatch {
  /** As the outbox will take it. */
  entry: OutboxRecord;
  rows: number[];
  notes: (OperationRef & { note: string })[];
}

export interface Batch {
  txRid: TxRid;
  rows: number[];
  standing: Exclude<RowStanding, { state: 'unsigned' }>;
  /** Of EVM signatures that have left this computer and can still take effect. */
  liveCounters: Counters;
}

interface Stored extends Pick<Batch, 'txRid' | 'rows'> {
  /** The one that must be in a block before this is posted. */
  follows: TxRid | null;
  deadline: number | null;
  /** One from a backup may have been posted by the wallet that made the backup. */
  restored: boolean;
  withdrawal: Failure | null;
  /** These four are null until the outbox has it. */
  progress: Progress | null;
  live: boolean | null;
  counters: Counters | null;
  handedBack: boolean | null;
}

const RESTORED: Failure = {
  name: 'Restored',
  message:
    'It was restored from a backup, and the wallet that made the backup may have posted it, or paid its rows in another way.',
};
const PROPOSED: Failure = {
  name: 'Proposed',
  message: 'It is a proposal, and waits under Approvals for its signatures.',
};
/** A row that was signed more than once stands as the earliest of these. */
const PRECEDENCE: RowState[] = ['paid', 'sending', 'queued', 'stalled', 'failed'];
const STORED = `SELECT txRid, rows, follows, deadline, restored, withdrawal, progress, live, counters, handedBack
  FROM batches LEFT JOIN outbox USING (txRid)`;
const HELD = 'bytes IS NOT NULL AND txRid NOT IN (SELECT txRid FROM outbox)';

/**
 * A payout's signed transactions wait here, and pass to the outbox one at a time. Only the outbox posts,
 * so what it does not have has never left this computer.
 */
export function batches(db: Database) {
  function held(txRid: TxRid): OutboxRecord | undefined {
    const found = db.get<{ entry: OutboxRecord; bytes: Uint8Array }>(
      `SELECT entry, bytes FROM batches WHERE txRid = :txRid AND ${HELD}`,
      { txRid },
    );
    return found && { ...found.entry, bytes: found.bytes };
  }

  function release(txRid: TxRid, standing: Partial<OutboxRecord>): void {
    const entry = held(txRid);
    if (entry) outbox(db).add({ ...entry, ...standing });
    db.run('UPDATE batches SET entry = NULL, bytes = NULL WHERE txRid = :txRid', { txRid });
  }

  return {
    of: (payoutId: string) => batchesOf(db, payoutId),

    /** The first that waits here, how the one before it stands, and the number of rows in the one after it. */
    turn(payoutId: string): { entry: OutboxRecord; before: RowState; next: number } | null {
      const [first, second] = db.all<Stored>(
        `SELECT txRid, follows, rows FROM batches WHERE payoutId = :payoutId AND NOT restored AND ${HELD} ORDER BY position LIMIT 2`,
        { payoutId },
      );
      const entry = first && held(first.txRid);
      if (!entry) return null;
      const before = db.get<Stored>(`${STORED} WHERE txRid = :follows`, first);
      return { entry, before: before ? standingOf(before).state : 'paid', next: second?.rows.length ?? 0 };
    },

    /** The payouts that have transactions waiting here. */
    holders: () =>
      db
        .all<{ payoutId: string }>(`SELECT DISTINCT payoutId FROM batches WHERE ${HELD}`)
        .map(({ payoutId }) => payoutId),

    /**
     * Binds rows to their signed bytes, all or none. It tells whether it did, which it does not if the
     * payout is gone, has been signed since `known` of its batches were seen, or has had one of these rows land.
     */
    bind(payoutId: string, known: number, signed: SignedBatch[]): boolean {
      const standings = rowStandings(db, payoutId);
      const isOpen = (row: number) => (standings.get(row)?.state ?? 'failed') === 'failed';
      const exists = db.get('SELECT 1 FROM payouts WHERE id = :payoutId', { payoutId });
      if (
        !exists ||
        batchesOf(db, payoutId).length !== known ||
        !signed.every(({ rows }) => rows.every(isOpen))
      )
        return false;
      for (const [
        i,
        {
          entry: { bytes, ...entry },
          rows,
          notes: texts,
        },
      ] of signed.entries()) {
        db.run(
          'INSERT INTO batches VALUES (:txRid, :payoutId, :position, :follows, :rows, :deadline, 0, NULL, :entry, :bytes)',
          {
            txRid: entry.txRid,
            payoutId,
            position: known + i,
            follows: signed[i - 1]?.entry.txRid ?? null,
            rows,
            deadline: entry.review.deadline,
            entry,
            bytes,
          },
        );
        // A proposal leaves this computer as a file, so it cannot wait here.
        if (entry.handedBack) release(entry.txRid, {});
        for (const { note, ...operation } of texts) notes(db).set(operation, note);
      }
      return true;
    },

    /** Does nothing if it has been withdrawn meanwhile. */
    release: (txRid: TxRid) => release(txRid, {}),

    /** The outbox looks these up, and posts none unless the user asks. */
    releaseRestored() {
      for (const { txRid } of db.all<{ txRid: TxRid }>(
        `SELECT txRid FROM batches WHERE restored AND ${HELD}`,
      )) {
        release(txRid, { progress: { state: 'paused' } });
      }
    },

    /** Destroys the bytes that have not left this computer, unless the one `because` of which is gone already. */
    withdraw(payoutId: string, withdrawal: Failure, because?: TxRid) {
      if (because && !held(because)) return;
      db.run(
        `UPDATE batches SET withdrawal = :withdrawal, entry = NULL, bytes = NULL
         WHERE payoutId = :payoutId AND NOT restored AND ${HELD}`,
        { payoutId, withdrawal },
      );
    },
  };
}

/** Of the rows that were ever signed. */
export function rowStandings(db: Database, payoutId: string): Map<number, RowStanding> {
  const standings = new Map<number, RowStanding>();
  const rank = (standing: RowStanding | undefined) => PRECEDENCE.indexOf(standing?.state ?? 'failed');
  for (const { rows, standing } of batchesOf(db, payoutId)) {
    for (const row of rows) if (rank(standing) <= rank(standings.get(row))) standings.set(row, standing);
  }
  return standings;
}

function batchesOf(db: Database, payoutId: string): Batch[] {
  const stored = db.all<Stored>(`${STORED} WHERE payoutId = :payoutId ORDER BY position`, { payoutId });
  return stored.map((batch) => {
    const { txRid, rows, live, counters } = batch;
    return { txRid, rows, standing: standingOf(batch), liveCounters: (live && counters) || [] };
  });
}

function standingOf({
  txRid,
  deadline,
  restored,
  withdrawal,
  progress,
  live,
  counters,
  handedBack,
}: Stored): Batch['standing'] {
  const stalled = (cause: Failure) => ({ state: 'stalled', txRid, cause, deadline }) as const;
  if (progress === null) {
    if (withdrawal) return { state: 'failed', cause: withdrawal };
    return restored ? stalled(RESTORED) : { state: 'queued', txRid };
  }
  switch (progress.state) {
    case 'confirmed':
      return { ...progress, state: 'paid' };
    case 'paused':
      return stalled(handedBack ? PROPOSED : RESTORED);
    case 'rejected':
    case 'expired':
      // An EVM signature never ends by itself. One on the same counter replaces it: only one of them can land.
      return live && !counters?.length
        ? stalled(progress.cause)
        : { state: 'failed', cause: progress.cause, lingers: Boolean(live) };
    default:
      return { state: 'sending', txRid };
  }
}
