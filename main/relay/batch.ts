import * as z from 'zod';
import { equalBytes, fromHex, toHex } from '../../shared/bytes.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { ed25519PublicKey, ed25519Sign, ed25519Verify } from '../ed25519.ts';
import { decodeGtv } from '../postchain/gtv/decode.ts';
import { encodeGtv } from '../postchain/gtv/encode.ts';
import { natural } from '../postchain/rest/fields.ts';
import { ABORT_EARLY, bytes } from '../postchain/shapes.ts';
import { merkleRoot, sha256 } from './comet/merkle.ts';
import { InvalidRelayIdError, pubKeyToAddress, rawTxToTransaction, transactionToRawTx } from './ids.ts';
import { type Item, KINDS, type Kind, MAX_NOTE_BYTES, removedBy } from './items.ts';
import { Refusal } from './refusals.ts';

/** CometBFT takes requests of 1,000,000 bytes, and base64 adds a third. */
export const MAX_BATCH_BYTES = 700 * 1024;
export const MAX_ITEMS = 1000;
export const BATCH_ID_BYTES = 16;

/** A batch's first real sequence number is 1. Under this one it is a dry run, and can never be committed. */
export const DRY_RUN_SEQUENCE = 0;

const FORMAT = 'latchkey-batch';
const VERSION = 1;

/** All of a batch but its sequence number. It is what a user approves, and may be signed more than once. */
export interface Draft {
  chainId: string;
  owner: Uint8Array;
  /** Relays apply each of an owner's ids once. */
  id: string;
  /** No block with a later time applies it. */
  expires: number;
  kind: Kind;
  items: Item[];
}

export interface Batch extends Draft {
  sequence: number;
  address: string;
  header: Uint8Array;
  signature: Uint8Array;
  bytes: Uint8Array;
}

/** The user's ed25519 master key, wherever it is kept. */
export interface MasterSigner {
  publicKey: Uint8Array;
  sign(message: Uint8Array): Uint8Array | Promise<Uint8Array>;
}

export class InvalidBatchError extends LatchkeyError {
  override name = 'InvalidBatchError';
}

const sized = (length: number) => bytes.check(z.refine((value) => value.length === length));
const HeaderShape = z.tuple([
  z.literal(FORMAT),
  z.literal(VERSION),
  z.string(),
  sized(32),
  sized(BATCH_ID_BYTES),
  natural,
  natural,
  z.enum(KINDS),
  natural,
  sized(32),
]);
const ItemShape = z.tuple([bytes, bytes.check(z.refine((note) => note.length <= MAX_NOTE_BYTES))]);
const BatchShape = z.tuple([bytes, bytes, z.array(ItemShape).min(1).max(MAX_ITEMS)]);

export function masterSigner(seed: Uint8Array): MasterSigner {
  if (seed.length !== 32) throw new InvalidRelayIdError(`An ed25519 seed has 32 bytes, not ${seed.length}.`);
  return { publicKey: ed25519PublicKey(seed), sign: (message) => ed25519Sign(message, seed) };
}

/** Refuses a draft that no relay would take. */
export function checkDraft(draft: Draft): Draft {
  const count = draft.items.length;
  if (count === 0 || count > MAX_ITEMS) {
    throw new InvalidBatchError(`A batch holds 1 to ${MAX_ITEMS} records, and this has ${count}.`);
  }
  if (draft.items.some(({ note }) => note.length > MAX_NOTE_BYTES)) {
    throw new InvalidBatchError(`A record's note may have at most ${MAX_NOTE_BYTES} bytes.`);
  }
  const size = encodeDraft(draft, Number.MAX_SAFE_INTEGER).length;
  if (size <= MAX_BATCH_BYTES) return draft;
  throw new InvalidBatchError(
    `The batch comes to ${Math.ceil(size / 1024)} KiB, and the limit is ${MAX_BATCH_BYTES / 1024} KiB. Send less at a time.`,
  );
}

/** Equal for every signing of one draft. */
export function digestOf(draft: Draft): string {
  return toHex(sha256(headerOf(draft, DRY_RUN_SEQUENCE)));
}

export async function signBatch(draft: Draft, sequence: number, signer: MasterSigner): Promise<Batch> {
  return openBatch(encodeDraft(draft, sequence, await signer.sign(headerOf(draft, sequence))));
}

/** With no signature, this is the form in which a draft is stored. */
export function encodeDraft(
  draft: Draft,
  sequence = DRY_RUN_SEQUENCE,
  signature: Uint8Array = new Uint8Array(64),
) {
  const items = draft.items.map((item) => [transactionToRawTx(item), item.note]);
  return encodeGtv([headerOf(draft, sequence), signature, items]);
}

/** Checks all but the signature. */
export function decodeBatch(encoded: Uint8Array): Batch {
  return wellFormed(() => {
    if (encoded.length > MAX_BATCH_BYTES) throw new Refusal('malformed');
    const [header, signature, pairs] = BatchShape.parse(decodeGtv(encoded), ABORT_EARLY);
    const { count, root, ...fields } = decodeHeader(header);
    const items = pairs.map(([raw, note]) => ({ ...rawTxToTransaction(raw), note }));
    if (fields.kind === 'remove') items.forEach(removedBy);
    const isCovered = count === items.length && equalBytes(root, merkleRoot(items.map(leafOf)));
    if (!isCovered) throw new Refusal('malformed');
    return { ...fields, items, header, signature, bytes: encoded };
  });
}

export function openBatch(encoded: Uint8Array): Batch {
  const batch = decodeBatch(encoded);
  if (!ed25519Verify(batch.signature, batch.header, batch.owner)) throw new Refusal('not-owner');
  return batch;
}

/** The signature covers a Merkle root, so that one record can be checked without the rest of its batch. */
export function decodeHeader(header: Uint8Array) {
  const fields = wellFormed(() => HeaderShape.parse(decodeGtv(header)));
  const [, , chainId, owner, id, sequence, expires, kind, count, root] = fields;
  const address = pubKeyToAddress(owner);
  return { chainId, owner, address, id: toHex(id), sequence, expires, kind, count, root };
}

export function leafOf(item: Item): Uint8Array {
  return Buffer.concat([sha256(transactionToRawTx(item)), item.note]);
}

function headerOf({ chainId, owner, id, expires, kind, items }: Draft, sequence: number): Uint8Array {
  const root = merkleRoot(items.map(leafOf));
  return encodeGtv([
    FORMAT,
    VERSION,
    chainId,
    owner,
    fromHex(id),
    sequence,
    expires,
    kind,
    items.length,
    root,
  ]);
}

function wellFormed<Result>(read: () => Result): Result {
  try {
    return read();
  } catch {
    throw new Refusal('malformed');
  }
}
