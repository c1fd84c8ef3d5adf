import type { AssetId, ChainRid } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';

interface AssetRef {
  chainRid: ChainRid;
  assetId: AssetId;
}

/** The assets that the user has hidden, or has chosen to show. */
export function hiddenAssets(db: Database) {
  return {
    list: () => db.all<AssetRef & { hidden: boolean }>('SELECT * FROM hidden_assets'),

    set(asset: AssetRef, hidden: boolean) {
      db.run('INSERT OR REPLACE INTO hidden_assets VALUES (:chainRid, :assetId, :hidden)', {
        ...asset,
        hidden,
      });
    },
  };
}
