/** The sites that are connected through a browser's extension, and the way from a transaction to who asked for it. */
export const SITES = `
  CREATE TABLE sites (
    id TEXT PRIMARY KEY,
    browserId TEXT NOT NULL,
    origin TEXT NOT NULL,
    addresses JSON TEXT NOT NULL,
    accounts JSON TEXT NOT NULL,
    connectedAt INTEGER NOT NULL,
    lastUsedAt INTEGER
  );
  CREATE INDEX signatures_for_apps ON signatures (outcome ->> 'txRid') WHERE asker NOTNULL;
`;
