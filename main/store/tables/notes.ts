import type { OperationRef } from '../../../shared/contract/activity.ts';
import type { Database } from '../database.ts';

/** A note belongs to an operation, so it is there for both sides of a transfer and outlasts the history. */
export function notes(db: Database) {
  return {
    /** An empty note removes the one that was there. */
    set(operation: OperationRef, note: string) {
      db.run('DELETE FROM notes WHERE txRid = :txRid AND opIndex = :opIndex', operation);
      if (note) db.run('INSERT INTO notes VALUES (:txRid, :opIndex, :note)', { ...operation, note });
    },
  };
}
