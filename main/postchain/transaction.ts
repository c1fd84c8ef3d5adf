import { randomBytes } from 'node:crypto';
import * as z from 'zod/mini';
import { fromHex } from '../../shared/bytes.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { ChainRid, TxRid } from '../../shared/ids.ts';
import { decodeGtv } from './gtv/decode.ts';
import { encodeGtv } from './gtv/encode.ts';
import type { Gtv } from './gtv/value.ts';
import { type HashVersion, merkleHash } from './merkle.ts';
import { describeMismatch } from './mismatch.ts';
import { ABORT_EARLY, anyGtv, bytes, wire } from './shapes.ts';

export interface Operation {
  name: string;
  args: Gtv[];
}

/** What the signatures cover. The signers are part of it, so they are chosen before anyone signs. */
export interface TransactionBody {
  chainRid: ChainRid;
  operations: Operation[];
  signers: Uint8Array[];
}

export interface Transaction extends TransactionBody {
  /** One for each signer, in the same order. A slot not yet signed is empty. */
  signatures: Uint8Array[];
}

export class InvalidTransactionError extends LatchkeyError {
  override name = 'InvalidTransactionError';
}

const operation = z.pipe(
  z.tuple([z.string(), z.array(anyGtv)]),
  z.transform(([name, args]) => ({ name, args })),
);

/** A transaction as GTV, which is also how one is an argument of another. */
export const nestedTransaction = z.pipe(
  z.tuple([z.tuple([wire(ChainRid), z.array(operation), z.array(bytes)]), z.array(bytes)]),
  z.transform(
    ([[chainRid, operations, signers], signatures]): Transaction => ({
      chainRid,
      operations,
      signers,
      signatures,
    }),
  ),
);

export function transactionToGtv(transaction: Transaction): Gtv {
  return [bodyToGtv(transaction), transaction.signatures];
}

export function transactionFromGtv(value: Gtv): Transaction {
  const parsed = nestedTransaction.safeParse(value, ABORT_EARLY);
  if (!parsed.success) {
    throw new InvalidTransactionError(
      `This is GTV, but not a transaction: ${describeMismatch(parsed.error)}.`,
    );
  }
  return parsed.data;
}

export function encodeTransaction(transaction: Transaction): Uint8Array {
  return encodeGtv(transactionToGtv(transaction));
}

export function decodeTransaction(encoded: Uint8Array): Transaction {
  return transactionFromGtv(decodeGtv(encoded));
}

/** The digest that signers sign, and the name by which nodes know the transaction. */
export function transactionRid(body: TransactionBody, version: HashVersion): TxRid {
  return TxRid.parse(merkleHash(bodyToGtv(body), version));
}

/** Covers the signatures too. Blocks and proofs use it. */
export function transactionHash(transaction: Transaction, version: HashVersion): Uint8Array {
  return merkleHash(transactionToGtv(transaction), version);
}

function bodyToGtv({ chainRid, operations, signers }: TransactionBody): Gtv {
  return [fromHex(chainRid), operations.map(({ name, args }) => [name, args]), signers];
}

/** Makes a transaction differ from an otherwise equal one: a chain takes each RID only once. */
export function nop(salt: Uint8Array = randomBytes(32)): Operation {
  return { name: 'nop', args: [new Uint8Array(salt)] };
}

/** Bounds a transaction in time. Both ends are inclusive, and compared with the previous block's time. */
export function timeb(from: number, until: number | null): Operation {
  return { name: 'timeb', args: [from, until] };
}
