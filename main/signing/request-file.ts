import * as z from 'zod';
import { REQUEST_FILE } from '../../shared/bridge.ts';
import { fromHex } from '../../shared/bytes.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { ChainRid, TxRid } from '../../shared/ids.ts';
import { fromJsonText } from '../../shared/json.ts';
import { parseLiteral } from '../postchain/literal/parse.ts';
import { describeMismatch } from '../postchain/shapes.ts';
import { InvalidTransactionError, type Transaction } from '../postchain/transaction.ts';

/** A string that a reader turns into a value. What the reader says of a bad one becomes the mismatch. */
function readBy<Value>(read: (text: string) => Value) {
  return z.string().transform((text, context) => {
    try {
      return read(text);
    } catch (error) {
      if (!(error instanceof LatchkeyError)) throw error;
      context.addIssue(error.message.replace(/\.$/, ''));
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

const heading = z.object({ format: z.literal(REQUEST_FILE.format), version: z.int() });
const content = z.object({
  transaction: wireTransaction,
  txRid: TxRid.optional(),
  counter: z.int().nonnegative().optional(),
});

/** A transaction as a file has it, with what the file claims. Neither claim is taken on trust. */
export interface Copy {
  transaction: Transaction;
  txRid?: TxRid | undefined;
  /** The counter that its first EVM authorisation is made for. */
  counter?: number | undefined;
}

/** A proposal, or what `latchkey/provider` offers where it cannot reach the wallet. */
export function readRequestFile(text: string): Copy {
  const json = fromJsonText(text);
  if (json === undefined) {
    throw new InvalidTransactionError('That request is cut short or damaged: it is not whole JSON.');
  }
  const version = heading.safeParse(json).data?.version;
  if (version === undefined) throw new InvalidTransactionError('That is JSON, but not a Latchkey request.');
  if (version > REQUEST_FILE.version) {
    throw new InvalidTransactionError(`That request is of version ${version}. Update Latchkey to open it.`);
  }
  const parsed = content.safeParse(json);
  if (parsed.success) return parsed.data;
  throw new InvalidTransactionError(`That request is damaged: ${describeMismatch(parsed.error)}.`);
}
