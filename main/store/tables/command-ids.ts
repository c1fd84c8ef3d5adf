import type { TxRid } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';

/** The name under which a command pays once, with hashes of what it was asked to do. */
export interface CommandId {
  id: string;
  /** As it was typed, which can be compared while no chain answers. */
  typed: string;
  /** As ids and base units, which is the same however it was typed. */
  terms: string;
}

export type UsedId = CommandId & ({ txRid: TxRid; payoutId: null } | { txRid: null; payoutId: string });

/** A payout takes its id when it is loaded, but has used it only once a batch is stored. */
const USED =
  '(txRid NOTNULL OR EXISTS (SELECT 1 FROM batches WHERE batches.payoutId = command_ids.payoutId))';

export function commandIds(db: Database) {
  return {
    get: (id: string) => db.get<UsedId>(`SELECT * FROM command_ids WHERE id = :id AND ${USED}`, { id }),

    isUsed: (id: string, isPrefix: boolean): boolean =>
      db.get(`SELECT 1 FROM command_ids WHERE (id = :id OR (:isPrefix AND instr(id, :id) = 1)) AND ${USED}`, {
        id,
        isPrefix,
      }) !== undefined,

    /** It throws for an id that is used, and so undoes the transaction that it is part of. */
    add(used: UsedId) {
      db.run(`DELETE FROM command_ids WHERE id = :id AND NOT ${USED}`, used);
      db.run('INSERT INTO command_ids VALUES (:id, :typed, :terms, :txRid, :payoutId)', used);
    },
  };
}
