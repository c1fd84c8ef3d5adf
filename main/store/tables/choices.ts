import type { SignerId } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';

/** Two variants have been chosen, so none may be signed. */
const DISPUTED = '';

/** Which variant of its own proposal this wallet signs. A row without signers is the right to choose one. */
export function choices(db: Database) {
  const rowOf = (id: string) =>
    db.get<{ signers: string | null }>('SELECT signers FROM choices WHERE id = :id', { id });
  return {
    allow(id: string) {
      db.run('INSERT INTO choices VALUES (:id, NULL)', { id });
    },

    /** Null while the choice is open, and undefined where it is not this database's to make. */
    get(id: string): string[] | null | undefined {
      const signers = rowOf(id)?.signers;
      return typeof signers === 'string' ? signers.split(',').filter(Boolean) : signers;
    },

    make(id: string, chosen: SignerId[]): 'recorded' | 'taken' | 'unknown' {
      const signers = chosen.join();
      db.run('UPDATE choices SET signers = :signers WHERE id = :id AND signers ISNULL', { id, signers });
      const row = rowOf(id);
      return !row ? 'unknown' : row.signers === signers ? 'recorded' : 'taken';
    },

    /** For a choice that this wallet's own signature proves, made before a restore or on another computer. */
    learn(id: string, chosen: SignerId[]) {
      db.run(
        `INSERT INTO choices VALUES (:id, :signers)
         ON CONFLICT DO UPDATE SET signers = iif(coalesce(signers, :signers) = :signers, :signers, :disputed)`,
        { id, signers: chosen.join(), disputed: DISPUTED },
      );
    },
  };
}
