import type { RowState, RowStatus } from '../../../shared/contract/payouts.ts';
import type { Failure } from '../../../shared/errors.ts';
import type { TxRid } from '../../../shared/ids.ts';
import type { Progress } from '../../../shared/review.ts';
import type { Database } from '../database.ts';
import type { OutboxRecord } from './outbox.ts';

type Counters = OutboxRecord['counters'];

export interface Batch {
  txRid: TxRid;
  payoutId: string;
  /** Its place among those that were signed, or proposed, with it. */
  step: number;
  rows: number[];
  status: Exclude<RowStatus, { state: 'unsigned' }>;
}

interface Stored extends Omit<Batch, 'status'> {
  proposalId: string | null;
  /** It is in a proposal, and this wallet is not sending it. */
  watched: boolean;
  deadline: number | null;
  /** One from a backup may have been posted by the wallet that made the backup. */
  restored: boolean;
  withdrawal: Failure | null;
  /** These four are null until the outbox has it. */
  progress: Progress | null;
  live: boolean | null;
  provisional: boolean | null;
  counters: Counters | null;
}

const RESTORED: Failure = {
  name: 'Restored',
  message:
    'It was restored from a backup, and the wallet that made the backup may have posted it, or paid its rows in another way.',
};
/** A row that was signed more than once has the earliest of these. */
const PRECEDENCE: RowState[] = ['paid', 'sending', 'queued', 'stalled', 'proposed', 'failed'];

export function batchesBy(db: Database, column: 'payoutId' | 'proposalId' | 'txRid', id: string): Batch[] {
  const stored = db.all<Stored>(
    `SELECT txRid, payoutId, step, rows, proposalId, watched, deadline, restored, withdrawal, progress, live,
       provisional, counters
     FROM batches LEFT JOIN outbox USING (txRid) WHERE ${column} = :id ORDER BY position`,
    { id },
  );
  return stored.map((batch) => {
    const { txRid, payoutId, step, rows } = batch;
    return { txRid, payoutId, step, rows, status: statusOf(batch) };
  });
}

/** Of the rows that were ever signed. */
export function rowStatuses(db: Database, payoutId: string): Map<number, RowStatus> {
  const statuses = new Map<number, RowStatus>();
  const rank = ({ state }: RowStatus) => PRECEDENCE.indexOf(state);
  for (const { rows, status } of batchesBy(db, 'payoutId', payoutId)) {
    for (const row of rows) {
      const earlier = statuses.get(row);
      if (!earlier || rank(status) <= rank(earlier)) statuses.set(row, status);
    }
  }
  return statuses;
}

function statusOf(batch: Stored): Batch['status'] {
  const { txRid, proposalId, deadline, withdrawal, progress, live, provisional, counters } = batch;
  const stalled = (cause: Failure) => ({ state: 'stalled', txRid, cause, deadline }) as const;
  if (progress === null) {
    if (proposalId && batch.watched) return { state: 'proposed', proposalId, halt: withdrawal };
    if (withdrawal) return { state: 'failed', cause: withdrawal };
    return batch.restored ? stalled(RESTORED) : { state: 'queued', txRid };
  }
  switch (progress.state) {
    case 'confirmed':
      return { ...progress, state: 'paid' };
    case 'paused':
      return stalled(RESTORED);
    case 'rejected':
    case 'expired':
      // An EVM signature never ends by itself. One on the same counter replaces it: only one of them can land.
      return live && !counters?.length
        ? stalled(progress.cause)
        : { state: 'failed', cause: progress.cause, lingers: Boolean(live || provisional) };
    default:
      return { state: 'sending', txRid };
  }
}
