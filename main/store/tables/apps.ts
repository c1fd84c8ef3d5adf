import type { AppView } from '../../../shared/contract/bridge.ts';
import type { Database } from '../database.ts';

export interface AppRecord extends AppView {
  /** The token itself is kept by the app alone. */
  tokenHash: string;
}

/** The apps that are paired with the bridge. A backup does not bring them back: one may have been revoked. */
export function apps(db: Database) {
  return {
    list: () => db.all<AppRecord>('SELECT * FROM apps ORDER BY pairedAt'),

    save(app: AppRecord) {
      db.run(
        `INSERT OR REPLACE INTO apps
        VALUES (:id, :name, :origin, :tokenHash, :shares, :mayBroadcast, :pairedAt, :lastUsedAt, :mayRead)`,
        app,
      );
    },

    remove(id: string) {
      db.run('DELETE FROM apps WHERE id = :id', { id });
    },
  };
}
