import type { Asset } from '../../../shared/assets.ts';
import type { AssetId, BlockRid, ChainRid } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';

/** One life of a chain. After a wipe, the same id may be another asset. */
interface ChainLife {
  chainRid: ChainRid;
  genesis: BlockRid;
}

const IN_LIFE = 'chainRid = :chainRid AND genesis = :genesis';

export function assetPins(db: Database) {
  function find(life: ChainLife, ids: AssetId[]): Asset[] {
    const sql = `SELECT asset FROM asset_pins WHERE ${IN_LIFE} AND assetId IN (SELECT value FROM json_each(:ids))`;
    return db.all<{ asset: Asset }>(sql, { ...life, ids }).map(({ asset }) => asset);
  }

  return {
    find,

    /** Replaces none, and gives what is pinned for each. */
    add(life: ChainLife, assets: Asset[]): Asset[] {
      for (const asset of assets) {
        db.run('INSERT OR IGNORE INTO asset_pins VALUES (:chainRid, :genesis, :id, :asset)', {
          ...life,
          id: asset.id,
          asset,
        });
      }
      return find(
        life,
        assets.map(({ id }) => id),
      );
    },

    /** In the balances and the history too, since amounts are shown and typed by those. */
    replace(life: ChainLife, asset: Asset) {
      const parameters = { ...life, id: asset.id, asset };
      for (const table of ['asset_pins', 'history']) {
        db.run(`UPDATE ${table} SET asset = :asset WHERE ${IN_LIFE} AND assetId = :id`, parameters);
      }
      db.run(
        `UPDATE accounts SET balances = (
           SELECT json_group_array(json(iif(value ->> '$.asset.id' = :id, json_set(value, '$.asset', json(:asset)), value)))
           FROM json_each(balances)
         ) WHERE chainRid = :chainRid`,
        parameters,
      );
    },
  };
}
