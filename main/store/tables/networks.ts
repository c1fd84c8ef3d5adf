import type { NetworkKind } from '../../../shared/contract/networks.ts';
import type { Database } from '../database.ts';

export interface NetworkRecord {
  id: string;
  name: string;
  kind: NetworkKind;
  enabled: boolean;
  nodeUrls: string[];
}

export function networks(db: Database) {
  return {
    list: () => db.all<NetworkRecord>('SELECT * FROM networks ORDER BY rowid'),

    save(network: NetworkRecord) {
      db.run(
        `INSERT INTO networks VALUES (:id, :name, :kind, :enabled, :nodeUrls)
         ON CONFLICT DO UPDATE SET name = :name, enabled = :enabled, nodeUrls = :nodeUrls`,
        network,
      );
    },

    move(id: string, nodeUrls: string[]) {
      db.run('UPDATE networks SET nodeUrls = :nodeUrls WHERE id = :id', { id, nodeUrls });
    },

    remove(id: string) {
      db.run('DELETE FROM networks WHERE id = :id', { id });
    },
  };
}
