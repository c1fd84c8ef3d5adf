/** The keys and phrases that have leaked, and what was approved for each account that they could reach. */
export const RESCUES = `
  CREATE TABLE leaks (id TEXT PRIMARY KEY);
  CREATE TABLE rescues (
    chainRid TEXT NOT NULL REFERENCES chains ON DELETE CASCADE,
    accountId TEXT NOT NULL,
    genesis TEXT NOT NULL,
    purpose TEXT NOT NULL,
    remedy JSON TEXT NOT NULL,
    state TEXT NOT NULL,
    trouble TEXT,
    txRid TEXT,
    attempts INTEGER NOT NULL,
    approvedAt INTEGER NOT NULL,
    PRIMARY KEY (chainRid, accountId)
  );`;
