/** What the chains have told of each account, and the user's notes on it. */
export const HISTORY = `
  CREATE TABLE history (
    serial INTEGER PRIMARY KEY,
    chainRid TEXT NOT NULL REFERENCES chains ON DELETE CASCADE,
    genesis TEXT NOT NULL,
    accountId TEXT NOT NULL,
    id INTEGER NOT NULL,
    direction TEXT NOT NULL,
    amount AMOUNT TEXT NOT NULL,
    balance AMOUNT TEXT,
    assetId TEXT NOT NULL,
    asset JSON TEXT NOT NULL,
    counterparty TEXT,
    otherChain TEXT,
    operation TEXT NOT NULL,
    memo TEXT,
    txRid TEXT NOT NULL,
    opIndex INTEGER NOT NULL,
    height INTEGER NOT NULL,
    timestamp INTEGER NOT NULL,
    -- A chain gives the newest first, and an index that is filled against its order takes twice the room.
    UNIQUE (chainRid, genesis, accountId, id DESC)
  );
  CREATE INDEX history_by_time ON history (timestamp, direction, assetId, chainRid);
  CREATE INDEX history_by_account ON history (chainRid, accountId, timestamp DESC, id DESC, direction, assetId);
  CREATE INDEX history_by_transaction ON history (txRid, opIndex);
  CREATE INDEX history_by_party ON history (chainRid, counterparty, direction, accountId);
  CREATE TABLE ledgers (
    chainRid TEXT NOT NULL,
    accountId TEXT NOT NULL,
    genesis TEXT NOT NULL,
    through INTEGER NOT NULL,
    readAt INTEGER NOT NULL,
    balances JSON TEXT NOT NULL,
    PRIMARY KEY (chainRid, accountId, genesis),
    FOREIGN KEY (chainRid, accountId) REFERENCES accounts ON DELETE CASCADE
  );
  CREATE TABLE notes (
    txRid TEXT NOT NULL,
    opIndex INTEGER NOT NULL,
    note TEXT NOT NULL,
    PRIMARY KEY (txRid, opIndex)
  );`;
