import type { OperationRef } from '../../../shared/contract/activity.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { Database } from '../database.ts';
import { notes } from './notes.ts';

/** A member's note on one operation, or their name for whom it paid. An empty note takes it away. The latest `at` stands. */
export interface TeamLabel extends OperationRef {
  kind: 'note' | 'payee';
  text: string;
  at: number;
}

const IN_THEIR_HISTORY = `EXISTS (SELECT 1 FROM history INDEXED BY history_by_transaction
  WHERE history.txRid = item.txRid AND history.opIndex = item.opIndex
    AND chainRid || accountId IN (SELECT value FROM json_each(:accounts)))`;
/** The name in the last sheet before each payment, as of that sheet's time. A contact's name yields to any sheet's. */
const PAYEES_NAMED = `SELECT item.txRid, item.opIndex, coalesce(sheet.name, contacts.name) AS text, coalesce(sheet.since, 0) AS at
  FROM (SELECT chainRid, accountId FROM payee_names UNION SELECT chainRid, accountId FROM contacts) AS payee
  CROSS JOIN history AS item INDEXED BY history_by_party
    ON item.chainRid = payee.chainRid AND item.counterparty = payee.accountId AND item.direction = 'out'
  LEFT JOIN contacts ON contacts.chainRid = payee.chainRid AND contacts.accountId = payee.accountId
  LEFT JOIN payee_names AS sheet ON sheet.rowid = (SELECT rowid FROM payee_names
    WHERE chainRid = payee.chainRid AND accountId = payee.accountId AND memo = coalesce(item.memo, '') AND since <= item.timestamp
    ORDER BY since DESC)
  WHERE item.otherChain ISNULL AND item.chainRid || item.accountId IN (SELECT value FROM json_each(:accounts))`;

/** The team's version of each label, against which this wallet's own are compared to find what the user has changed. */
export function teamLabels(db: Database) {
  /** As a sheet's name, which only the books show. It never becomes a contact. */
  function namePayee(label: TeamLabel) {
    db.run(
      `INSERT OR IGNORE INTO payee_names SELECT chainRid, counterparty, coalesce(memo, ''), :at, :text
       FROM history INDEXED BY history_by_transaction
       WHERE txRid = :txRid AND opIndex = :opIndex AND direction = 'out' AND counterparty NOTNULL`,
      label,
    );
  }

  return {
    /**
     * Takes up the user's changes, then the colleagues', and tells whether there were any of those. Both count only
     * for operations in the history of the team's `accounts`, so other notes neither leave nor are overwritten.
     */
    reconcile(teamId: string, teamAccounts: AccountRef[], arrived: TeamLabel[], now: number): boolean {
      const scope = {
        teamId,
        now,
        accounts: teamAccounts.map(({ chainRid, accountId }) => chainRid + accountId),
      };
      db.run(
        `INSERT INTO team_labels SELECT :teamId, txRid, opIndex, 'note', note, :now, 1, 0
         FROM notes AS item WHERE ${IN_THEIR_HISTORY}
         ON CONFLICT DO UPDATE SET text = excluded.text, at = max(:now, at + 1), isPosted = 0
           WHERE isApplied AND text != excluded.text`,
        scope,
      );
      db.run(
        `UPDATE team_labels AS item SET text = '', at = max(:now, at + 1), isPosted = 0
         WHERE teamId = :teamId AND kind = 'note' AND isApplied AND text != ''
           AND NOT EXISTS (SELECT 1 FROM notes WHERE txRid = item.txRid AND opIndex = item.opIndex)`,
        scope,
      );
      db.run(
        `INSERT INTO team_labels SELECT :teamId, txRid, opIndex, 'payee', text, at, 1, 0 FROM (${PAYEES_NAMED}) WHERE text NOTNULL
         ON CONFLICT DO UPDATE SET text = excluded.text, at = excluded.at, isApplied = 1, isPosted = 0 WHERE excluded.at > at`,
        scope,
      );
      for (const label of arrived) {
        db.run(
          `INSERT INTO team_labels VALUES (:teamId, :txRid, :opIndex, :kind, :text, :at, 0, 1)
           ON CONFLICT DO UPDATE SET text = :text, at = :at, isApplied = 0, isPosted = 1 WHERE (:at, :text) > (at, text)`,
          { ...label, teamId },
        );
      }
      const applied = db.all<TeamLabel>(
        `UPDATE team_labels AS item SET isApplied = 1 WHERE teamId = :teamId AND NOT isApplied AND ${IN_THEIR_HISTORY}
         RETURNING txRid, opIndex, kind, text, at`,
        scope,
      );
      for (const label of applied) {
        if (label.kind === 'note') notes(db).set(label, label.text);
        else if (label.text) namePayee(label);
      }
      return applied.length > 0;
    },

    due: (teamId: string, limit: number) =>
      db.all<TeamLabel>(
        'SELECT txRid, opIndex, kind, text, at FROM team_labels WHERE teamId = :teamId AND NOT isPosted LIMIT :limit',
        { teamId, limit },
      ),

    markPosted(teamId: string, posted: TeamLabel[]) {
      for (const label of posted) {
        db.run(
          `UPDATE team_labels SET isPosted = 1
           WHERE teamId = :teamId AND txRid = :txRid AND opIndex = :opIndex AND kind = :kind AND at = :at`,
          { ...label, teamId },
        );
      }
    },

    postAgain(teamId: string) {
      db.run('UPDATE team_labels SET isPosted = 0 WHERE teamId = :teamId', { teamId });
    },
  };
}
