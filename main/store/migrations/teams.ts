/** Teams, and proposals for any of several signers. Backups leave out `choices`, invitations and the inbox. */
export const TEAMS = `
  ALTER TABLE proposals ADD COLUMN variants JSON TEXT;
  ALTER TABLE proposals ADD COLUMN sharing JSON TEXT;
  CREATE TABLE choices (
    id TEXT PRIMARY KEY,
    signers TEXT
  );
  CREATE TABLE teams (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    carrier JSON TEXT NOT NULL,
    self TEXT NOT NULL,
    secret JSON TEXT NOT NULL,
    status TEXT NOT NULL,
    admin TEXT NOT NULL,
    members JSON TEXT NOT NULL,
    rosters JSON TEXT NOT NULL,
    joining JSON TEXT
  );
  CREATE TABLE team_invitations (
    id TEXT PRIMARY KEY,
    teamId TEXT NOT NULL REFERENCES teams ON DELETE CASCADE,
    text TEXT NOT NULL,
    nonce TEXT NOT NULL,
    expiresAt INTEGER NOT NULL,
    applicant JSON TEXT,
    isAnswered BOOLEAN NOT NULL
  );
  CREATE TABLE team_inbox (
    teamId TEXT NOT NULL REFERENCES teams ON DELETE CASCADE,
    author TEXT NOT NULL,
    name TEXT NOT NULL,
    receivedAt INTEGER NOT NULL,
    bytes BLOB,
    refusal TEXT,
    PRIMARY KEY (teamId, author, name)
  );
  CREATE INDEX team_inbox_waiting ON team_inbox (teamId) WHERE bytes NOTNULL;
  CREATE INDEX team_inbox_refused ON team_inbox (teamId, receivedAt) WHERE refusal NOTNULL;
  CREATE TABLE team_labels (
    teamId TEXT NOT NULL REFERENCES teams ON DELETE CASCADE,
    txRid TEXT NOT NULL,
    opIndex INTEGER NOT NULL,
    kind TEXT NOT NULL,
    text TEXT NOT NULL,
    at INTEGER NOT NULL,
    isApplied BOOLEAN NOT NULL,
    isPosted BOOLEAN NOT NULL,
    PRIMARY KEY (teamId, txRid, opIndex, kind)
  );
`;
