import type { Asset } from '../../../shared/assets.ts';
import type { AssetId } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';
import type { ChainLife } from './chains.ts';

const IN_LIFE = 'chainRid = :rid AND genesis = :genesis';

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
        db.run('INSERT OR IGNORE INTO asset_pins VALUES (:rid, :genesis, :id, :asset)', {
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
         ) WHERE chainRid = :rid`,
        parameters,
      );
    },
  };
}
