/** What each `--id` of the command line has signed, and the right of a paired program to read. */
export const COMMANDS = `
  CREATE TABLE command_ids (
    id TEXT PRIMARY KEY,
    typed TEXT NOT NULL,
    terms TEXT NOT NULL,
    txRid TEXT,
    payoutId TEXT REFERENCES payouts ON DELETE CASCADE
  );
  ALTER TABLE apps ADD COLUMN mayRead BOOLEAN NOT NULL DEFAULT 0;`;
