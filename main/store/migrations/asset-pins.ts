/**
 * An asset's facts as they were first seen, in one life of its chain. They outlast the chain's removal from the wallet.
 * Those in the stored balances have been seen.
 */
export const ASSET_PINS = `
  CREATE TABLE asset_pins (
    chainRid TEXT NOT NULL,
    genesis TEXT NOT NULL,
    assetId TEXT NOT NULL,
    asset JSON TEXT NOT NULL,
    PRIMARY KEY (chainRid, genesis, assetId)
  );
  INSERT OR IGNORE INTO asset_pins
  SELECT chainRid, genesis, balance.value ->> '$.asset.id', json_remove(balance.value -> 'asset', '$.hasOlderNamesake')
  FROM accounts JOIN chains ON rid = chainRid, json_each(balances) AS balance
  ORDER BY accounts.rowid`;
