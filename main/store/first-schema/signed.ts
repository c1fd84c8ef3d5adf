/** What was signed cannot be read from a node, so none of this goes when its chain is removed. */
export const SIGNED = `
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
  CREATE INDEX outbox_by_purpose ON outbox (purpose);
  CREATE TABLE signatures (
    id TEXT PRIMARY KEY,
    signedAt INTEGER NOT NULL,
    asker JSON TEXT,
    place JSON TEXT NOT NULL,
    review JSON TEXT NOT NULL,
    outcome JSON TEXT NOT NULL
  );
  CREATE INDEX signatures_by_time ON signatures (signedAt, id);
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
  CREATE TABLE payouts (
    id TEXT PRIMARY KEY,
    chainRid TEXT NOT NULL,
    genesis TEXT NOT NULL,
    accountId TEXT NOT NULL,
    name TEXT NOT NULL,
    createdAt INTEGER NOT NULL,
    size INTEGER NOT NULL,
    totals JSON TEXT NOT NULL,
    ignored JSON TEXT NOT NULL
  );
  CREATE TABLE payout_rows (
    payoutId TEXT NOT NULL REFERENCES payouts ON DELETE CASCADE,
    row INTEGER NOT NULL,
    label TEXT,
    note TEXT,
    payment JSON TEXT,
    problem TEXT,
    warnings JSON TEXT NOT NULL,
    PRIMARY KEY (payoutId, row)
  );
  CREATE TABLE batches (
    txRid TEXT PRIMARY KEY,
    payoutId TEXT NOT NULL REFERENCES payouts,
    position INTEGER NOT NULL,
    follows TEXT,
    proposalId TEXT,
    step INTEGER NOT NULL,
    watched BOOLEAN NOT NULL,
    rows JSON TEXT NOT NULL,
    deadline INTEGER,
    restored BOOLEAN NOT NULL,
    withdrawal JSON TEXT,
    notes JSON TEXT NOT NULL,
    entry JSON TEXT,
    bytes BLOB
  );
  CREATE INDEX batches_in_order ON batches (payoutId, position);
  CREATE INDEX batches_held ON batches (payoutId, position) WHERE bytes IS NOT NULL;`;
