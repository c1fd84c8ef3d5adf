import type { Asset } from '../../../shared/assets.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { AccountId, BlockRid, ChainRid, TxRid } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';

export interface HistoryRecord extends AccountRef {
  genesis: BlockRid;
  id: number;
  direction: 'in' | 'out';
  amount: bigint;
  asset: Asset;
  counterparty: AccountId | null;
  operation: string;
  txRid: TxRid;
  height: number;
  timestamp: number;
}

export function history(db: Database) {
  return {
    add(entries: HistoryRecord[]) {
      for (const entry of entries) {
        db.run(
          `INSERT OR IGNORE INTO history
           SELECT :chainRid, :genesis, :accountId, :id, :direction, :amount, :asset, :counterparty, :operation, :txRid, :height, :timestamp
           FROM accounts WHERE chainRid = :chainRid AND accountId = :accountId`,
          entry,
        );
      }
    },

    /** Whom these accounts have paid. Money that came in says nothing of its sender: anyone can send dust. */
    payees(chainRid: ChainRid, payers: AccountId[]): AccountId[] {
      const rows = db.all<{ counterparty: AccountId }>(
        `SELECT DISTINCT counterparty FROM history
         WHERE chainRid = :chainRid AND direction = 'out' AND counterparty IS NOT NULL
           AND +accountId IN (SELECT value FROM json_each(:payers))`,
        { chainRid, payers },
      );
      return rows.map(({ counterparty }) => counterparty);
    },
  };
}
