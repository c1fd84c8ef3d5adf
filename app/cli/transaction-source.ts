import { stat } from 'node:fs/promises';
import type { Transaction } from '../../main/postchain/transaction.ts';
import { MAX_TRANSACTION_FILE_BYTES, readTransactionFile } from '../../main/signing/transaction-file.ts';
import { readInputFile, UnreadableInputError } from './input-file.ts';

/** From a command's argument, which is a file's name or hex. */
export async function readTransaction(source: string): Promise<Transaction> {
  return readTransactionFile(await bytesOf(source));
}

async function bytesOf(source: string): Promise<Uint8Array> {
  const found = await stat(source).catch(() => undefined);
  if (!found && /^\s*(0x|x["'])?[0-9a-f\s]+["']?\s*$/i.test(source)) return Buffer.from(source);
  if (!found) throw new UnreadableInputError(source, 'is neither a file nor hex');
  return readInputFile(source, MAX_TRANSACTION_FILE_BYTES);
}
