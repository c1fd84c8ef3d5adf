// These keys are public knowledge. They guard practice tokens, and must never guard anything else.

/** Signs the blocks. */
export const NODE_KEY = new Uint8Array(32).fill(1);

/** The admin of every FT4 chain. */
export const ADMIN_KEY = new Uint8Array(32).fill(2);
