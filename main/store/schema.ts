import type { Database } from './database.ts';
import { NewerDataError } from './errors.ts';
import { MONEY_SCHEMA } from './money-schema.ts';
import { PAYOUT_SCHEMA } from './payout-schema.ts';
import { SEARCH_SCHEMA } from './search.ts';

/** Entry n takes the schema from version n to n + 1. One that has been released is never edited. */
const MIGRATIONS = [
  `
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
  );
  CREATE TABLE outbox (
    txRid TEXT PRIMARY KEY,
    chainRid TEXT NOT NULL,
    genesis TEXT NOT NULL,
    bytes BLOB NOT NULL,
    review JSON TEXT NOT NULL,
    purpose TEXT NOT NULL,
    accounts JSON TEXT NOT NULL,
    counters JSON TEXT NOT NULL,
    draftHeight INTEGER NOT NULL,
    signedAt INTEGER NOT NULL,
    progress JSON TEXT NOT NULL,
    live BOOLEAN NOT NULL,
    node TEXT,
    handedBack BOOLEAN NOT NULL
  );
  CREATE INDEX outbox_by_time ON outbox (signedAt);
  CREATE INDEX outbox_live ON outbox (chainRid) WHERE live;
  CREATE TABLE signatures (
    id TEXT PRIMARY KEY,
    signedAt INTEGER NOT NULL,
    asker JSON TEXT,
    place JSON TEXT NOT NULL,
    review JSON TEXT NOT NULL,
    outcome JSON TEXT NOT NULL
  );
  CREATE INDEX signatures_by_time ON signatures (signedAt, id);
  CREATE TABLE apps (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    origin TEXT,
    tokenHash TEXT NOT NULL,
    shares JSON TEXT NOT NULL,
    mayBroadcast BOOLEAN NOT NULL,
    pairedAt INTEGER NOT NULL,
    lastUsedAt INTEGER
  );
  CREATE TABLE proposals (
    id TEXT PRIMARY KEY,
    chainRid TEXT NOT NULL,
    genesis TEXT,
    txRid TEXT,
    review JSON TEXT NOT NULL,
    isPayout BOOLEAN NOT NULL,
    size INTEGER NOT NULL,
    steps JSON TEXT NOT NULL,
    missed INTEGER NOT NULL,
    draftHeight INTEGER NOT NULL,
    tallies JSON TEXT NOT NULL,
    ahead INTEGER NOT NULL,
    createdAt INTEGER NOT NULL,
    isOwn BOOLEAN NOT NULL,
    isDiscarded BOOLEAN NOT NULL,
    ending TEXT
  );
  CREATE TABLE proposal_copies (
    proposalId TEXT NOT NULL,
    position INTEGER NOT NULL,
    txRid TEXT,
    counter INTEGER,
    bytes BLOB NOT NULL,
    PRIMARY KEY (proposalId, position)
  );
  ${PAYOUT_SCHEMA}
  CREATE TABLE relaySets (
    chainId TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    relays JSON TEXT NOT NULL
  );
  CREATE TABLE broadcasts (
    id TEXT PRIMARY KEY,
    setId TEXT NOT NULL,
    owner TEXT NOT NULL,
    summary JSON TEXT NOT NULL,
    approvedAt INTEGER NOT NULL,
    stage TEXT NOT NULL,
    cause JSON TEXT,
    relays JSON TEXT NOT NULL,
    height INTEGER,
    receipt TEXT,
    bytes BLOB NOT NULL
  );
  ${MONEY_SCHEMA}
  ${SEARCH_SCHEMA}
  `,
];

/** Data of a newer version is refused before anything is written. */
export function migrate(db: Database): void {
  const version = db.get<{ user_version: number }>('PRAGMA user_version')?.user_version ?? 0;
  if (version > MIGRATIONS.length) throw new NewerDataError(version);
  for (const [done, migration] of MIGRATIONS.entries()) {
    if (done >= version)
      db.transaction(() => db.sqlite.exec(`${migration}; PRAGMA user_version = ${done + 1}`));
  }
}
