import type { AssetId, ChainRid } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';

interface AssetRef {
  chainRid: ChainRid;
  assetId: AssetId;
}

export function hiddenAssets(db: Database) {
  return {
    list: () => db.all<AssetRef>('SELECT * FROM hidden_assets'),

    set(asset: AssetRef, hidden: boolean) {
      db.run(
        hidden
          ? 'INSERT OR IGNORE INTO hidden_assets VALUES (:chainRid, :assetId)'
          : 'DELETE FROM hidden_assets WHERE chainRid = :chainRid AND assetId = :assetId',
        asset,
      );
    },
  };
}
