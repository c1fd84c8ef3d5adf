import type { AccessChange } from '../../../shared/contract/access.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { Leaked, RescuePurpose, RescueState } from '../../../shared/contract/rescue.ts';
import type { BlockRid, TxRid } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';

/** What is done for one account. */
export interface Remedy {
  /** Changes of access that this wallet signs, or proposes to co-signers; moving the tokens out; or nothing. */
  kind: 'change' | 'propose' | 'sweep' | 'none';
  changes: AccessChange[];
  /** As the plan says it. */
  summary: string;
  /** As the checklist says it, once it has been done. */
  result: string;
  /** Why it is less than a new main key with no other beside it. */
  limit: string | null;
}

export interface RescueRecord extends AccountRef {
  genesis: BlockRid;
  purpose: RescuePurpose;
  remedy: Remedy;
  state: RescueState;
  /** What holds it up, or has stopped it. */
  trouble: string | null;
  /** The last transaction that was signed for it. */
  txRid: TxRid | null;
  attempts: number;
  approvedAt: number;
}

/** Backups hold the leaks, but not the approved steps: a restore must sign nothing. */
export function rescues(db: Database) {
  const save = (record: RescueRecord) =>
    void db.run(
      `INSERT INTO rescues VALUES (:chainRid, :accountId, :genesis, :purpose, :remedy, :state, :trouble, :txRid,
        :attempts, :approvedAt)
       ON CONFLICT DO UPDATE SET state = :state, trouble = :trouble, txRid = :txRid, attempts = :attempts`,
      record,
    );
  return {
    leaks: (): Leaked => db.all<{ id: Leaked[number] }>('SELECT id FROM leaks').map(({ id }) => id),

    /** Those of each chain's present life, in the order of their plans. */
    list: () =>
      db.all<RescueRecord>(
        `SELECT rescues.* FROM rescues JOIN chains ON rid = chainRid AND chains.genesis = rescues.genesis
         ORDER BY rescues.rowid`,
      ),

    /** A plan takes the place of what was approved for its accounts before, and of finished rotations. */
    begin(leaked: Leaked, records: RescueRecord[]) {
      for (const id of leaked) db.run('INSERT OR IGNORE INTO leaks VALUES (:id)', { id });
      db.run(`DELETE FROM rescues WHERE purpose = 'rotation' AND state != 'working'`);
      for (const record of records) {
        db.run('DELETE FROM rescues WHERE chainRid = :chainRid AND accountId = :accountId', record);
        save(record);
      }
    },

    save,
  };
}
