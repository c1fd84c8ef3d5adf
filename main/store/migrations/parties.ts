/** What signed sheets have called their payees, and which entries passed through the chain's holding account. */
export const PARTIES = `
  CREATE TABLE payee_names (
    chainRid TEXT NOT NULL,
    accountId TEXT NOT NULL,
    memo TEXT NOT NULL,
    since INTEGER NOT NULL,
    name TEXT NOT NULL,
    PRIMARY KEY (chainRid, accountId, memo, since)
  );
  INSERT OR IGNORE INTO payee_names
    SELECT chainRid, payment ->> 'to', coalesce(payment ->> 'memo', ''), createdAt, label
    FROM payouts JOIN payout_rows ON payoutId = id
    WHERE label NOTNULL AND payment NOTNULL AND id IN (SELECT payoutId FROM batches);
  ALTER TABLE history ADD COLUMN heldBy TEXT;
`;
