import * as z from 'zod';
import { encodeGtv } from '../postchain/gtv/encode.ts';
import { natural } from '../postchain/rest/fields.ts';
import { bytes } from '../postchain/shapes.ts';
import { isInTree, sha256 } from './comet/merkle.ts';

/**
 * The state hash is a Merkle root over this many buckets of accounts, by the first byte of their address.
 * A whole bucket proves an owner's sequence number, and just as well that the owner has none yet.
 */
export const BUCKETS = 256;

/** An address, the last sequence number that it used, and a hash over all that its batches have done. */
const AccountEntry = z.tuple([z.string(), natural, bytes]);
export type AccountEntry = z.output<typeof AccountEntry>;

export const AccountProof = z.object({ entries: z.array(AccountEntry), aunts: z.array(bytes) });
export type AccountProof = z.output<typeof AccountProof>;

export function bucketOf(address: string): number {
  return Number.parseInt(address.slice(0, 2), 16);
}

export function bucketHash(entries: AccountEntry[]): Uint8Array {
  return sha256(encodeGtv(entries.toSorted(([a], [b]) => (a < b ? -1 : 1))));
}

/** The last sequence number that an address had used in that state. Nothing if the proof is of another. */
export function provenSequence(address: string, { entries, aunts }: AccountProof, stateHash: Uint8Array) {
  const path = { index: bucketOf(address), total: BUCKETS, aunts };
  if (!isInTree(bucketHash(entries), path, stateHash)) return undefined;
  return entries.find(([each]) => each === address)?.[1] ?? 0;
}
