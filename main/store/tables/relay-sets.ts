import type { RelaySet } from '../../../shared/relays.ts';
import type { Database } from '../database.ts';

export function relaySets(db: Database) {
  return {
    list: () => db.all<RelaySet>('SELECT * FROM relay_sets ORDER BY rowid'),

    save(set: RelaySet) {
      db.run(
        'INSERT INTO relay_sets VALUES (:chainId, :name, :relays) ON CONFLICT DO UPDATE SET name = :name, relays = :relays',
        set,
      );
    },

    remove(chainId: string) {
      db.run('DELETE FROM broadcasts WHERE setId = :chainId', { chainId });
      db.run('DELETE FROM relay_sets WHERE chainId = :chainId', { chainId });
    },
  };
}
