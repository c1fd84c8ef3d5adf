/** The relay sets that were imported, and the batches that were sent. */
export const RELAYS = `
  CREATE TABLE relay_sets (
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
  );`;
