import * as z from 'zod';
import { REQUEST_FILE } from '../../shared/bridge.ts';
import { fromHex } from '../../shared/bytes.ts';
import { expectedFailure } from '../../shared/errors.ts';
import { ChainRid, SignerId, TxRid } from '../../shared/ids.ts';
import { fromJsonText } from '../../shared/json.ts';
import { parseLiteral } from '../postchain/literal/parse.ts';
import { describeMismatch } from '../postchain/mismatch.ts';
import { ABORT_EARLY } from '../postchain/shapes.ts';
import { InvalidTransactionError, type Transaction } from '../postchain/transaction.ts';
import type { Variant } from '../store/tables/proposals.ts';
import { MAX_VARIANTS } from './variants.ts';

/** A string that a reader turns into a value. What the reader says of a bad one becomes the mismatch. */
function readBy<Value>(read: (text: string) => Value) {
  return z.string().transform((text, context) => {
    try {
      return read(text);
    } catch (error) {
      context.addIssue(expectedFailure(error).message.replace(/\.$/, ''));
      return z.NEVER;
    }
  });
}

export const hexBytes = readBy(fromHex);
export const wireOperations = z.array(z.object({ name: z.string(), args: z.array(readBy(parseLiteral)) }));

export const wireTransaction = z
  .object({
    chain: ChainRid,
    operations: wireOperations,
    signers: z.array(hexBytes).default([]),
    signatures: z.array(hexBytes).default([]),
  })
  .transform(({ chain, ...rest }): Transaction => ({ chainRid: chain, ...rest }));

/** As many as one EVM descriptor may sign for ahead of its counter. */
export const MAX_BUNDLE_SIZE = 200;

const heading = z.object({ format: z.literal(REQUEST_FILE.format), version: z.int().positive() });
const copy = z.object({
  transaction: wireTransaction,
  txRid: z.optional(TxRid),
  counter: z.int().nonnegative().optional(),
  rows: z.array(z.int().positive()).optional(),
});

const payout = z.object({ payout: z.array(copy).min(1).max(MAX_BUNDLE_SIZE) });

const slots = z
  .array(
    z
      .string()
      .toUpperCase()
      .regex(/^(?:[0-9A-F]{128})?$/, 'must be a signature in hex'),
  )
  .max(MAX_VARIANTS);
const variant = z.object({
  signers: z.array(SignerId).max(MAX_VARIANTS),
  signatures: z.array(slots).max(MAX_BUNDLE_SIZE),
});
const variants = z.object({ variants: z.array(variant).max(MAX_VARIANTS).optional() });

/** A transaction as a file has it, with what the file claims. No claim is taken on trust. */
export interface Copy {
  transaction: Transaction;
  txRid?: TxRid | undefined;
  /** The counter that its first EVM authorisation is made for. */
  counter?: number | undefined;
  /** In a payout, the number that each of its payments has in the proposer's sheet. */
  rows?: number[] | undefined;
}

/** What is signed and passed on as one: a transaction, or those of a payout in their order. */
export interface Bundle {
  chainRid: ChainRid;
  copies: Copy[];
  isPayout: boolean;
  /** The signatures on its variants, where any colleagues may sign. */
  variants?: Variant[] | undefined;
}

export function bundleOf(copies: Copy[], isPayout = false): Bundle {
  const [chainRid, other] = new Set(copies.map(({ transaction }) => transaction.chainRid));
  if (chainRid && !other) return { chainRid, copies, isPayout };
  throw new InvalidTransactionError('Its transactions are not for one chain.');
}

/** A proposal, or what `latchkey/provider` offers where it cannot reach the wallet. */
export function readRequestFile(text: string): Bundle {
  const json = fromJsonText(text);
  if (json === undefined) {
    throw new InvalidTransactionError('That request is cut short or damaged: it is not whole JSON.');
  }
  const version = heading.safeParse(json).data?.version;
  if (version === undefined) throw new InvalidTransactionError('That is JSON, but not a Latchkey request.');
  if (version > REQUEST_FILE.version) {
    throw new InvalidTransactionError(`That request is of version ${version}. Update Latchkey to open it.`);
  }
  const isPayout = Object.hasOwn(Object(json), 'payout');
  if (isPayout && Object.hasOwn(Object(json), 'transaction')) {
    throw new InvalidTransactionError('That request is damaged: it has both a transaction and a payout.');
  }
  const shape = isPayout ? payout.transform((file) => file.payout) : copy.transform((one) => [one]);
  const read = <Value>(part: z.ZodType<Value>) => {
    const parsed = part.safeParse(json, ABORT_EARLY);
    if (parsed.success) return parsed.data;
    throw new InvalidTransactionError(`That request is damaged: ${describeMismatch(parsed.error)}.`);
  };
  return { ...bundleOf(read<Copy[]>(shape), isPayout), ...read(variants) };
}
