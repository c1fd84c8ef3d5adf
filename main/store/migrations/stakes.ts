/** What an account has staked, as it was last read. */
export const STAKES = 'ALTER TABLE accounts ADD COLUMN stake JSON TEXT';
