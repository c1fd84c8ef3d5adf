/** What the user has: keys, chains and accounts. */
export const ACCOUNTS = `
  CREATE TABLE preferences (
    name TEXT PRIMARY KEY,
    value JSON TEXT NOT NULL
  );
  CREATE TABLE keys (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    origin JSON TEXT NOT NULL
  );
  CREATE TABLE networks (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    kind TEXT NOT NULL,
    enabled BOOLEAN NOT NULL,
    nodeUrls JSON TEXT NOT NULL,
    directoryRid TEXT,
    failover JSON TEXT NOT NULL,
    explorer JSON TEXT NOT NULL
  );
  CREATE TABLE chains (
    rid TEXT PRIMARY KEY,
    networkId TEXT NOT NULL REFERENCES networks ON DELETE CASCADE,
    name TEXT NOT NULL,
    genesis TEXT NOT NULL,
    facts JSON TEXT NOT NULL
  );
  CREATE TABLE notices (
    chainRid TEXT NOT NULL REFERENCES chains ON DELETE CASCADE,
    kind TEXT NOT NULL,
    noticedAt INTEGER NOT NULL,
    details JSON TEXT NOT NULL,
    PRIMARY KEY (chainRid, kind)
  );
  CREATE TABLE accounts (
    chainRid TEXT NOT NULL REFERENCES chains ON DELETE CASCADE,
    accountId TEXT NOT NULL,
    name TEXT NOT NULL,
    watched BOOLEAN NOT NULL,
    signers JSON TEXT NOT NULL DEFAULT '[]',
    balances JSON TEXT NOT NULL DEFAULT '[]',
    readAt INTEGER,
    PRIMARY KEY (chainRid, accountId)
  );
  CREATE TABLE logins (
    key TEXT PRIMARY KEY,
    chainRid TEXT NOT NULL,
    accountId TEXT NOT NULL,
    descriptor JSON TEXT NOT NULL,
    keeping TEXT NOT NULL,
    madeAt INTEGER NOT NULL,
    seenAt INTEGER,
    leaving BOOLEAN NOT NULL DEFAULT 0,
    logout TEXT
  );
  CREATE TABLE registrations (
    chainRid TEXT NOT NULL REFERENCES chains ON DELETE CASCADE,
    accountId TEXT NOT NULL,
    application JSON TEXT NOT NULL,
    PRIMARY KEY (chainRid, accountId)
  );
  CREATE TABLE contacts (
    chainRid TEXT NOT NULL,
    accountId TEXT NOT NULL,
    name TEXT NOT NULL,
    PRIMARY KEY (chainRid, accountId)
  );
  CREATE TABLE hidden_assets (
    chainRid TEXT NOT NULL,
    assetId TEXT NOT NULL,
    PRIMARY KEY (chainRid, assetId)
  );
  CREATE TABLE concerns (
    chainRid TEXT PRIMARY KEY REFERENCES chains ON DELETE CASCADE,
    genesis TEXT NOT NULL,
    chainTime INTEGER NOT NULL,
    through JSON TEXT NOT NULL,
    found JSON TEXT NOT NULL
  );
  CREATE TABLE apps (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    origin TEXT,
    tokenHash TEXT NOT NULL,
    shares JSON TEXT NOT NULL,
    mayBroadcast BOOLEAN NOT NULL,
    pairedAt INTEGER NOT NULL,
    lastUsedAt INTEGER
  );`;
