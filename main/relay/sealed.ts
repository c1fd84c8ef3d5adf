import { isUtf8 } from 'node:buffer';
import * as z from 'zod';
import { getFingerprint, type Transaction } from './ids.ts';
import { type Item, removalItem, writeItem } from './items.ts';

const MAX_TITLE = 120;

/** Encrypts to the owner. What is sealed opens only in the same context. */
export interface Sealer {
  seal(plain: Uint8Array, context: string): Uint8Array;
}

interface Cipher extends Sealer {
  open(sealed: Uint8Array, context: string): Uint8Array | undefined;
}

/** A record as its owner sees it. One that a wallet did not write has no scope's name and no title. */
export interface OpenedRecord extends Transaction {
  scope: string | null;
  /** A file's name. */
  title: string | null;
  isPublic: boolean;
}

export interface NewRecord {
  scope: string;
  title: string | null;
  isPublic: boolean;
  data: Uint8Array;
}

/** A note is always sealed, so a public record's data is all that a relay can read. */
const Note = z.object({
  version: z.literal(1),
  scope: z.string(),
  title: z.string().nullable(),
  sealed: z.boolean(),
});

export function sealRecord({ scope, title, isPublic, data }: NewRecord, cipher: Sealer): Item {
  const fingerprint = getFingerprint(scope);
  const content = isPublic ? data : cipher.seal(data, `record ${fingerprint}`);
  return writeItem({ fingerprint: scope, data: content }, sealNote(scope, title, !isPublic, cipher));
}

/** The history keeps the scope's name and the record's title, and nothing of its data. */
export function sealRemoval(
  { scope, fingerprint, title }: OpenedRecord,
  hash: Uint8Array,
  cipher: Sealer,
): Item {
  if (scope === null) return removalItem(fingerprint, hash);
  return removalItem(scope, hash, sealNote(scope, title, false, cipher));
}

/** `fingerprint` is that of the scope that the item writes to or removes from. */
export function openRecord(fingerprint: string, { data, note }: Item, cipher: Cipher): OpenedRecord {
  const { scope = null, title = null, sealed = false } = openNote(fingerprint, note, cipher) ?? {};
  const plain = sealed ? cipher.open(data, `record ${fingerprint}`) : undefined;
  return { fingerprint, scope, title, isPublic: plain === undefined, data: plain ?? data };
}

/** Nothing if it is not the owner's, is of another scope, or is of a newer version. */
export function openNote(fingerprint: string, note: Uint8Array, cipher: Cipher) {
  const plain = cipher.open(note, `note ${fingerprint}`);
  return plain && Note.safeParse(JSON.parse(Buffer.from(plain).toString())).data;
}

export function textOf(data: Uint8Array): string | undefined {
  return isUtf8(data) && !data.includes(0) ? Buffer.from(data).toString() : undefined;
}

function sealNote(scope: string, title: string | null, sealed: boolean, cipher: Sealer) {
  // A file's ending says the most about it.
  const note: z.input<typeof Note> = { version: 1, scope, title: title?.slice(-MAX_TITLE) ?? null, sealed };
  return cipher.seal(Buffer.from(JSON.stringify(note)), `note ${getFingerprint(scope)}`);
}
