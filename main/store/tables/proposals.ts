import type { ProposalEnding, SignatureCount } from '../../../shared/contract/proposals.ts';
import type { BlockRid, SignerId, TxRid } from '../../../shared/ids.ts';
import type { ProposerWords } from '../../../shared/review.ts';
import type { Database } from '../database.ts';
import type { OutboxRecord } from './outbox.ts';

/** A team's proposals come by themselves, so the old ones go by themselves. Activity has what they did. */
const ENDED_KEPT = 10;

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

/** One choice of signers, with a slot for each on each of the proposal's transactions: hex, or empty. */
export interface Variant {
  signers: SignerId[];
  signatures: string[][];
}

/** What a team knows of a proposal beyond its transactions. Members go by their keys in the team. */
export interface Sharing {
  teamId: string;
  self: string;
  proposer: string | null;
  words: ProposerWords | null;
  /** Each member's latest word. `declined` is their reason, which may be empty. */
  stances: Record<string, { at: number; declined: string | null }>;
  /** It is due to be posted while `revision`, which counts this wallet's changes, is ahead. */
  revision: number;
  posted: number;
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
  /** Null where the signers were chosen in advance. Otherwise its copies are one of these. */
  variants: Variant[] | null;
  sharing: Sharing | null;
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

  /** A payout's rows stay bound to whichever variant the proposal follows. */
  function saveCopies({ id, variants, review }: ProposalRecord, copies: StoredCopy[]) {
    for (const [position, copy] of copies.entries()) {
      const values = { ...copy, id, position, signers: review.signers };
      db.run('REPLACE INTO proposal_copies VALUES (:id, :position, :txRid, :counter, :bytes, :rows)', values);
      if (!variants) continue;
      db.run(
        `UPDATE batches SET txRid = :txRid, bytes = :bytes,
           entry = json_set(entry, '$.txRid', :txRid, '$.review.signers', json(:signers))
         WHERE proposalId = :id AND step = :position AND watched AND txRid != :txRid`,
        values,
      );
    }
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
         :draftHeight, :tallies, :ahead, :createdAt, :isOwn, :isDiscarded, :ending, :variants, :sharing)`,
        proposal,
      );
      saveCopies(proposal, copies);
      prune(proposal.id);
    },

    /** Goes over to another of its variants. */
    follow(
      id: string,
      changes: Pick<ProposalRecord, 'variants' | 'review' | 'tallies'>,
      copies: StoredCopy[],
    ) {
      const proposal = proposals(db).get(id);
      if (proposal) proposals(db).save({ ...proposal, ...changes, txRid: copies[0]?.txRid ?? null }, copies);
    },

    setSharing(id: string, sharing: Sharing | null) {
      db.run('UPDATE proposals SET sharing = :sharing WHERE id = :id', { id, sharing });
    },

    /** Those of a team that can still land. */
    sharedWith: (teamId: string) =>
      db.all<{ id: string; isDue: number }>(
        `SELECT id, sharing ->> 'revision' > sharing ->> 'posted' AS isDue FROM proposals
         WHERE ending ISNULL AND sharing ->> 'teamId' = :teamId ORDER BY createdAt`,
        { teamId },
      ),

    setProgress(id: string, progress: ProposalProgress) {
      db.run(
        'UPDATE proposals SET steps = :steps, missed = :missed, ahead = :ahead, ending = :ending WHERE id = :id',
        { ...progress, id },
      );
      prune(id);
      const old = db.all<{ id: string }>(
        `SELECT id FROM proposals WHERE sharing NOTNULL AND ending NOTNULL AND id != :id
         ORDER BY createdAt DESC LIMIT -1 OFFSET ${ENDED_KEPT - 1}`,
        { id },
      );
      for (const each of old) remove(each.id);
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
