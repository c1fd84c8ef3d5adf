/** A failed batch names the latest batch in which its records were sent anew. */
export const RESENT_BROADCASTS = 'ALTER TABLE broadcasts ADD COLUMN resentAs TEXT';
