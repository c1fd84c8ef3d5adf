import { toHex } from '../../shared/bytes.ts';
import { sha256 } from './comet/merkle.ts';
import {
  getFingerprint,
  InvalidRelayIdError,
  REMOVAL_PREFIX,
  rawTxToTransaction,
  removalScopeOf,
  type Transaction,
  transactionToRawTx,
} from './ids.ts';

export const MAX_NOTE_BYTES = 1024;
const NO_NOTE = new Uint8Array();

/**
 * A scope has a list of each kind: its records, and its removal history. A fingerprint does not show that it
 * was made from a name with the removal prefix, so it is the batch's kind alone that chooses the list.
 */
export const KINDS = ['write', 'remove'] as const;
export type Kind = (typeof KINDS)[number];

/** A record as a batch carries it, under its scope's fingerprint. The name of a scope never travels bare. */
export interface Item extends Transaction {
  /** Signed and kept with the record, and not looked at by relays. */
  note: Uint8Array;
}

export function writeItem({ data, fingerprint: scope }: Transaction, note: Uint8Array = NO_NOTE): Item {
  if (scope === '') throw new InvalidRelayIdError('A record needs a collection, such as "posts".');
  if (scope.startsWith(REMOVAL_PREFIX)) {
    throw new InvalidRelayIdError(
      `Collections that begin with "${REMOVAL_PREFIX}" hold removal histories. Choose another name.`,
    );
  }
  return { data, fingerprint: getFingerprint(scope), note };
}

/** A removal is a record of the scope's removal history. It holds the hash of what it removes, not the data. */
export function removalItem(scope: string, hash: Uint8Array, note: Uint8Array = NO_NOTE): Item {
  const data = transactionToRawTx({ data: hash, fingerprint: scope });
  return { data, fingerprint: getFingerprint(removalScopeOf(scope)), note };
}

/** A removal by a record's own hash takes all that have its data. One by this hash takes only those with its note too. */
export function hashWithNote(recordHash: Uint8Array, note: Uint8Array): Uint8Array {
  return sha256(Buffer.concat([recordHash, note]));
}

/** The scope that an item writes to or removes from. */
export function scopeOf(kind: Kind, item: Item): string {
  return kind === 'write' ? item.fingerprint : removedBy(item).fingerprint;
}

export function removedBy(removal: Transaction): { fingerprint: string; hash: string } {
  const { data, fingerprint } = rawTxToTransaction(removal.data);
  if (data.length !== 32) throw new InvalidRelayIdError('A removal names a record by a hash of 32 bytes.');
  return { fingerprint, hash: toHex(data) };
}
