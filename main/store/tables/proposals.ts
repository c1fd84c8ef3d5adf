import type { ProposalEnding, SignatureCount } from '../../../shared/contract/proposals.ts';
import type { BlockRid, TxRid } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';
import type { OutboxRecord } from './outbox.ts';

/** One of a proposal's transactions. Its id is the same for every copy. */
export interface ProposalStep extends Pick<OutboxRecord, 'purpose' | 'counters'> {
  id: string;
  position: number;
}

/** That transaction, with all the signatures that it has so far. */
export interface StoredCopy {
  bytes: Uint8Array;
  txRid: TxRid | null;
  counter: number | null;
  rows: number[] | null;
}

/** What gathers signatures: one transaction, or those of a payout. */
export interface ProposalRecord extends Pick<OutboxRecord, 'chainRid' | 'review'> {
  id: string;
  /** A block at which the chain would have taken its next transaction, or 0 if none is known. */
  draftHeight: number;
  /** Null where it was read without its chain. */
  genesis: BlockRid | null;
  /** Null where it was read without its chain, and nothing tells the hash version. */
  txRid: TxRid | null;
  isPayout: boolean;
  /** The number of its transactions. `txRid` is that of the first. */
  size: number;
  /** Those that can still land, in their order. */
  steps: ProposalStep[];
  /** How many were seen to end without landing. */
  missed: number;
  tallies: SignatureCount[];
  /** How many uses of its EVM descriptor must land first. */
  ahead: number;
  createdAt: number;
  /** Whether it was proposed or signed here. */
  isOwn: boolean;
  isDiscarded: boolean;
  ending: ProposalEnding | null;
}

export type ProposalProgress = Pick<ProposalRecord, 'steps' | 'missed' | 'ahead' | 'ending'>;

export function proposals(db: Database) {
  function remove(id: string) {
    db.run('DELETE FROM proposals WHERE id = :id', { id });
    db.run('DELETE FROM proposal_copies WHERE proposalId = :id', { id });
  }

  /** What is discarded goes once nothing that this wallet put into it can take effect. */
  function prune(id: string) {
    if (
      db.get('SELECT 1 FROM proposals WHERE id = :id AND isDiscarded AND (ending NOTNULL OR NOT isOwn)', {
        id,
      })
    )
      remove(id);
  }

  return {
    get: (id: string) => db.get<ProposalRecord>('SELECT * FROM proposals WHERE id = :id', { id }),

    list: () => db.all<ProposalRecord>('SELECT * FROM proposals ORDER BY createdAt, ahead'),

    copies: (id: string) =>
      db.all<StoredCopy>(
        'SELECT bytes, txRid, counter, rows FROM proposal_copies WHERE proposalId = :id ORDER BY position',
        { id },
      ),

    copy: (id: string, position: number) =>
      db.get<StoredCopy>(
        'SELECT bytes, txRid, counter, rows FROM proposal_copies WHERE proposalId = :id AND position = :position',
        { id, position },
      ),

    save(proposal: ProposalRecord, copies: StoredCopy[]) {
      db.run(
        `REPLACE INTO proposals VALUES (:id, :chainRid, :genesis, :txRid, :review, :isPayout, :size, :steps, :missed,
         :draftHeight, :tallies, :ahead, :createdAt, :isOwn, :isDiscarded, :ending)`,
        proposal,
      );
      for (const [position, copy] of copies.entries()) {
        db.run('REPLACE INTO proposal_copies VALUES (:id, :position, :txRid, :counter, :bytes, :rows)', {
          ...copy,
          id: proposal.id,
          position,
        });
      }
      prune(proposal.id);
    },

    setProgress(id: string, progress: ProposalProgress) {
      db.run(
        'UPDATE proposals SET steps = :steps, missed = :missed, ahead = :ahead, ending = :ending WHERE id = :id',
        { ...progress, id },
      );
      prune(id);
    },

    /** Takes a step up again, whose verdict has been corrected. */
    reopen({ id, step, isMissed }: NonNullable<OutboxRecord['proposal']>) {
      const proposal = proposals(db).get(id);
      if (!proposal || proposal.steps.some(({ position }) => position === step.position)) return;
      const steps = [...proposal.steps, step].sort((a, b) => a.position - b.position);
      const missed = Math.max(proposal.missed - Number(isMissed), 0);
      proposals(db).setProgress(id, { steps, missed, ahead: 0, ending: null });
    },

    setDiscarded(id: string, isDiscarded: boolean) {
      db.run('UPDATE proposals SET isDiscarded = :isDiscarded WHERE id = :id', { id, isDiscarded });
      prune(id);
    },

    remove,
  };
}
