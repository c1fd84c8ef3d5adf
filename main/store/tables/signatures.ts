import type { LogCursor, LoggedSignature } from '../../../shared/contract/signing.ts';
import type { Database } from '../database.ts';

const START: LogCursor = { signedAt: Number.MAX_SAFE_INTEGER, id: '' };

/** All that was approved and signed. Nothing is ever taken out of it. */
export function signatures(db: Database) {
  return {
    add(entry: LoggedSignature) {
      db.run('INSERT INTO signatures VALUES (:id, :signedAt, :requester, :target, :review, :outcome)', entry);
    },

    outcome: (id: string) =>
      db.get<Pick<LoggedSignature, 'outcome'>>('SELECT outcome FROM signatures WHERE id = :id', { id })
        ?.outcome,

    page: (after: LogCursor | null, limit: number) =>
      db.all<LoggedSignature>(
        `SELECT id, signedAt, asker AS requester, place AS target, review, outcome FROM signatures
         WHERE (signedAt, id) < (:signedAt, :id) ORDER BY signedAt DESC, id DESC LIMIT :limit`,
        { ...(after ?? START), limit },
      ),
  };
}
