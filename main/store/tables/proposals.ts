import type { Ending, Tally } from '../../../shared/contract/proposals.ts';
import type { BlockRid, TxRid } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';
import type { OutboxRecord } from './outbox.ts';

/** A transaction that gathers signatures, with all that it has so far. */
export interface ProposalRecord
  extends Pick<OutboxRecord, 'chainRid' | 'bytes' | 'review' | 'purpose' | 'counters' | 'draftHeight'> {
  id: string;
  /** Null where it was read without its chain. */
  genesis: BlockRid | null;
  /** Null where it was read without its chain, and nothing tells the hash version. */
  txRid: TxRid | null;
  tallies: Tally[];
  /** How many uses of its EVM descriptor must land first. */
  ahead: number;
  createdAt: number;
  /** Whether it was proposed or signed here. */
  isOwn: boolean;
  isDiscarded: boolean;
  ending: Ending | null;
}

export function proposals(db: Database) {
  return {
    get: (id: string) => db.get<ProposalRecord>('SELECT * FROM proposals WHERE id = :id', { id }),

    list: () => db.all<ProposalRecord>('SELECT * FROM proposals ORDER BY createdAt, ahead'),

    save(proposal: ProposalRecord) {
      db.run(
        `REPLACE INTO proposals VALUES (:id, :chainRid, :genesis, :txRid, :bytes, :review, :purpose, :counters,
         :draftHeight, :tallies, :ahead, :createdAt, :isOwn, :isDiscarded, :ending)`,
        proposal,
      );
    },

    remove(id: string) {
      db.run('DELETE FROM proposals WHERE id = :id', { id });
    },
  };
}
