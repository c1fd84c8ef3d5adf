import type { Balance } from '../../../shared/assets.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { AccountDescriptor } from '../../../shared/descriptors.ts';
import type { AccountId, ChainRid, SignerId } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';
import { type HistoryRecord, OF_LEDGER } from './history.ts';
import type { LedgerRef } from './ledgers.ts';
import type { Act } from './origins.ts';

/** What one descriptor paid in one transaction. `to` is null unless it all went to one account. */
export interface Spending {
  kind: 'payment';
  totals: Balance[];
  count: number;
  to: { chainRid: ChainRid; accountId: AccountId } | null;
}

export interface AlarmRecord extends Act {
  id: number;
  timestamp: number;
  cause:
    | Spending
    | { kind: 'access'; serial: number; change: string; descriptor: AccountDescriptor }
    | { kind: 'withdrawal'; staked: Balance; dueAt: number };
}

type NewAlarm = Omit<AlarmRecord, 'id'>;

const AMONG = 'IN (SELECT value FROM json_each(:ids))';

/** An alarm is a row until the user has answered it. */
export function alarms(db: Database) {
  function add(alarm: NewAlarm) {
    db.run(
      `INSERT INTO alarms SELECT NULL, chainRid, accountId, :genesis, :timestamp, :txRid, :signedBy, :cause, 0
       FROM accounts WHERE chainRid = :chainRid AND accountId = :accountId`,
      alarm,
    );
  }

  return {
    add,

    /** Oldest first, and without those of wiped chains. */
    list: () =>
      db.all<AlarmRecord>(
        'SELECT alarms.* FROM alarms JOIN chains ON rid = chainRid AND chains.genesis = alarms.genesis ORDER BY id',
      ),

    /** The new outgoing entries that have their place in the ledger. */
    unjudged: (ledger: LedgerRef) =>
      db.all<HistoryRecord>(
        `SELECT * FROM history INDEXED BY history_unjudged
         WHERE ${OF_LEDGER} AND unjudged NOTNULL AND balance NOTNULL ORDER BY id`,
        ledger,
      ),

    /** In one step, so that a crash neither loses nor repeats an alarm. */
    judge(ledger: LedgerRef, ids: number[], raised: NewAlarm[]) {
      db.run(`UPDATE history SET unjudged = NULL WHERE ${OF_LEDGER} AND id ${AMONG}`, { ...ledger, ids });
      for (const alarm of raised) add(alarm);
    },

    /** Gives each alarm once. */
    takeUnnotified: (ledger: LedgerRef) =>
      db.all<AlarmRecord>(
        `UPDATE alarms SET isNotified = 1 WHERE ${OF_LEDGER} AND NOT isNotified RETURNING *`,
        ledger,
      ),

    /** The user says that these were their own doing. */
    vouch(ids: number[]) {
      db.run(
        `UPDATE access_events SET isVouched = 1 WHERE serial IN (SELECT cause ->> 'serial' FROM alarms WHERE id ${AMONG})`,
        { ids },
      );
      db.run(`DELETE FROM alarms WHERE id ${AMONG}`, { ids });
    },

    clear(accounts: AccountRef[]) {
      for (const account of accounts)
        db.run('DELETE FROM alarms WHERE chainRid = :chainRid AND accountId = :accountId', account);
    },

    /** Those whose payments raise no alarm. */
    quietKeys: () => db.all<{ id: SignerId }>('SELECT id FROM quiet_keys').map(({ id }) => id),

    setQuiet(ids: SignerId[], isQuiet: boolean) {
      db.run(
        isQuiet
          ? 'INSERT OR IGNORE INTO quiet_keys SELECT value FROM json_each(:ids)'
          : `DELETE FROM quiet_keys WHERE id ${AMONG}`,
        { ids },
      );
    },
  };
}
