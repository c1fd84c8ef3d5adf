/** Like the outbox, a payout outlasts the removal of its chain: what was signed cannot be read from a node. */
export const PAYOUT_SCHEMA = `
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
