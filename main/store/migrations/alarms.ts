/** Who authorised each outgoing entry, how each account's keys have changed, and what of that was not signed here. */
export const ALARMS = `
  ALTER TABLE history ADD COLUMN signedBy JSON TEXT;
  ALTER TABLE history ADD COLUMN unjudged TEXT;
  CREATE INDEX history_by_descriptor ON history (chainRid, accountId, signedBy ->> 'descriptor', timestamp)
    WHERE signedBy NOTNULL;
  CREATE INDEX history_unjudged ON history (chainRid, accountId) WHERE unjudged NOTNULL;
  CREATE INDEX signatures_by_transaction ON signatures (outcome ->> 'txRid');
  CREATE INDEX proposal_copies_by_transaction ON proposal_copies (txRid);
  CREATE TABLE access_lists (
    chainRid TEXT NOT NULL,
    accountId TEXT NOT NULL,
    genesis TEXT NOT NULL,
    listed JSON TEXT NOT NULL,
    known JSON TEXT,
    chainTime INTEGER NOT NULL DEFAULT 0,
    checkedAt INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (chainRid, accountId, genesis),
    FOREIGN KEY (chainRid, accountId) REFERENCES accounts ON DELETE CASCADE
  );
  CREATE TABLE access_events (
    serial INTEGER PRIMARY KEY,
    chainRid TEXT NOT NULL,
    accountId TEXT NOT NULL,
    genesis TEXT NOT NULL,
    change TEXT NOT NULL,
    descriptor JSON TEXT NOT NULL,
    timestamp INTEGER NOT NULL,
    txRid TEXT,
    signedBy JSON TEXT,
    origin JSON TEXT,
    isVouched BOOLEAN NOT NULL DEFAULT 0,
    FOREIGN KEY (chainRid, accountId) REFERENCES accounts ON DELETE CASCADE
  );
  CREATE INDEX access_events_by_account ON access_events (chainRid, accountId);
  CREATE TABLE alarms (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    chainRid TEXT NOT NULL,
    accountId TEXT NOT NULL,
    genesis TEXT NOT NULL,
    timestamp INTEGER NOT NULL,
    txRid TEXT,
    signedBy JSON TEXT,
    cause JSON TEXT NOT NULL,
    isNotified BOOLEAN NOT NULL DEFAULT 0,
    FOREIGN KEY (chainRid, accountId) REFERENCES accounts ON DELETE CASCADE
  );
  CREATE TABLE quiet_keys (id TEXT PRIMARY KEY);`;
