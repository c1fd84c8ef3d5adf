/** The sites that are connected through a browser's extension, and the way from an EVM signature to the text that it is of. */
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
  CREATE INDEX signatures_of_messages ON signatures (outcome ->> 's');
`;
