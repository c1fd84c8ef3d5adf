/** How a payout's sheet was read, its row numbers in a proposal, and which unclaimed transfers were taken back. */
export const SHEETS = `
  ALTER TABLE payouts ADD COLUMN reading JSON TEXT;
  ALTER TABLE proposal_copies ADD COLUMN rows JSON TEXT;
  ALTER TABLE concerns ADD COLUMN recalled JSON TEXT NOT NULL DEFAULT '[]';
`;
