import type { OperationRef } from '../../../shared/contract/activity.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { Database } from '../database.ts';
import { notes } from './notes.ts';

/** What a member has written on one operation. An empty text takes it away. The latest `at` stands. */
export interface TeamLabel extends OperationRef {
  kind: 'note';
  text: string;
  at: number;
}

const IN_THEIR_HISTORY = `EXISTS (SELECT 1 FROM history INDEXED BY history_by_transaction
  WHERE history.txRid = item.txRid AND history.opIndex = item.opIndex
    AND chainRid || accountId IN (SELECT value FROM json_each(:accounts)))`;
const WRITTEN_HERE = `SELECT txRid, opIndex, 'note' AS kind, note AS text FROM notes`;
const SAME = 'txRid = item.txRid AND opIndex = item.opIndex AND kind = item.kind';

/** The team's version of each label, against which this wallet's own are compared to find what the user has changed. */
export function teamLabels(db: Database) {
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
        `INSERT INTO team_labels SELECT :teamId, txRid, opIndex, kind, text, :now, 1, 0
         FROM (${WRITTEN_HERE}) AS item WHERE ${IN_THEIR_HISTORY}
         ON CONFLICT DO UPDATE SET text = excluded.text, at = max(:now, at + 1), isPosted = 0
           WHERE isApplied AND text != excluded.text`,
        scope,
      );
      db.run(
        `UPDATE team_labels AS item SET text = '', at = max(:now, at + 1), isPosted = 0
         WHERE teamId = :teamId AND isApplied AND text != '' AND NOT EXISTS (SELECT 1 FROM (${WRITTEN_HERE}) WHERE ${SAME})`,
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
         RETURNING txRid, opIndex, kind, text`,
        scope,
      );
      for (const label of applied) notes(db).set(label, label.text);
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
