/** The user's names for other people's keys, and how many signatures a joint account needs. */
export const PEOPLE = `
  CREATE TABLE people (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL
  );
  ALTER TABLE accounts ADD COLUMN joint JSON TEXT;
`;
