/** Transfers to other chains, what needs attention, and hidden assets. Part of the first migration. */
export const MONEY_SCHEMA = `
  CREATE TABLE crossings (
    txRid TEXT NOT NULL,
    opIndex INTEGER NOT NULL,
    chainRid TEXT NOT NULL,
    genesis TEXT NOT NULL,
    bytes BLOB NOT NULL,
    passage JSON TEXT NOT NULL,
    asset JSON TEXT NOT NULL,
    startedAt INTEGER NOT NULL,
    intent TEXT NOT NULL,
    progress JSON TEXT NOT NULL,
    PRIMARY KEY (txRid, opIndex, genesis)
  );
  CREATE INDEX outbox_by_purpose ON outbox (purpose);
  CREATE TABLE concerns (
    chainRid TEXT PRIMARY KEY REFERENCES chains ON DELETE CASCADE,
    genesis TEXT NOT NULL,
    chainTime INTEGER NOT NULL,
    through JSON TEXT NOT NULL,
    found JSON TEXT NOT NULL
  );
  CREATE TABLE hidden_assets (
    chainRid TEXT NOT NULL,
    assetId TEXT NOT NULL,
    PRIMARY KEY (chainRid, assetId)
  );`;
