/**
 * An id gets one name on all its chains: the first that the user gave it, or else the first that it had. The name that
 * it had on each chain is kept, because scripts choose the account and the chain by it.
 */
export const ACCOUNT_NAMES = `
  ALTER TABLE accounts ADD COLUMN formerName TEXT;
  UPDATE accounts SET formerName = name;
  UPDATE accounts SET name = chosen.name FROM (
    SELECT accountId, formerName AS name, row_number() OVER (
      PARTITION BY accountId
      ORDER BY formerName GLOB 'Account [0-9]*' AND substr(formerName, 9) NOT GLOB '*[^0-9]*', rowid
    ) AS place FROM accounts
  ) AS chosen WHERE place = 1 AND chosen.accountId = accounts.accountId AND chosen.name != accounts.name;
`;

/** What apps have locked, which assets only strangers sent, and which ones the user has chosen to show. */
export const PORTFOLIO = `
  ALTER TABLE accounts ADD COLUMN locked JSON TEXT NOT NULL DEFAULT '[]';
  ALTER TABLE accounts ADD COLUMN unsolicited JSON TEXT NOT NULL DEFAULT '[]';
  ALTER TABLE hidden_assets ADD COLUMN hidden BOOLEAN NOT NULL DEFAULT 1;
`;
