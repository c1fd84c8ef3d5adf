import type { MasterSigner } from '../../relay/batch.ts';

/**
 * Where a team's messages lie: a mailbox for each author, in which only that author writes. Nothing that a carrier
 * gives is trusted. It may leave messages out, repeat, reorder or alter them.
 */
export interface Carrier {
  /** Ends once the message is stored. After a failure it may be stored all the same. */
  write(author: MasterSigner, message: Uint8Array): Promise<void>;
  /** The messages of one mailbox, in any order, each under a name that stays the same. Those `fetched` are not read again. */
  read(author: string, fetched: ReadonlySet<string>): AsyncIterable<{ name: string; bytes: Uint8Array }>;
}
