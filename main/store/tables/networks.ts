import type { NetworkView } from '../../../shared/contract/networks.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';

export type NetworkRecord = Omit<NetworkView, 'warning' | 'chains'>;

export function networks(db: Database) {
  return {
    list: () => db.all<NetworkRecord>('SELECT * FROM networks ORDER BY rowid'),

    save(network: NetworkRecord) {
      db.run(
        `INSERT INTO networks VALUES (:id, :name, :kind, :enabled, :nodeUrls, :directoryRid, :failover, :explorer)
         ON CONFLICT DO UPDATE SET name = :name, enabled = :enabled, nodeUrls = :nodeUrls,
           failover = :failover, explorer = :explorer`,
        network,
      );
    },

    /** Turns every other network off, and makes it the home of those of these chains that are stored. */
    useOnly(network: NetworkRecord, rids: ChainRid[]) {
      networks(db).save(network);
      db.run('UPDATE networks SET enabled = 0 WHERE enabled AND id != :id', network);
      db.run('UPDATE chains SET networkId = :id WHERE rid IN (SELECT value FROM json_each(:rids))', {
        ...network,
        rids,
      });
    },

    move(id: string, nodeUrls: string[]) {
      db.run('UPDATE networks SET nodeUrls = :nodeUrls WHERE id = :id', { id, nodeUrls });
    },

    remove(id: string) {
      db.run('DELETE FROM networks WHERE id = :id', { id });
    },
  };
}
