import type { Person } from '../../../shared/contract/payments.ts';
import type { SignerId } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';

export function people(db: Database) {
  return {
    list: () => db.all<Person>('SELECT * FROM people ORDER BY name COLLATE NOCASE'),

    save(named: Person[]) {
      for (const person of named) db.run('INSERT OR REPLACE INTO people VALUES (:id, :name)', person);
    },

    remove(id: SignerId) {
      db.run('DELETE FROM people WHERE id = :id', { id });
    },
  };
}
