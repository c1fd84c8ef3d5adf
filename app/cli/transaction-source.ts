import { readFile, stat } from 'node:fs/promises';
import type { Transaction } from '../../main/postchain/transaction.ts';
import { MAX_TRANSACTION_FILE_BYTES, readTransactionFile } from '../../main/signing/transaction-file.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { visible } from '../../shared/text.ts';

class UnreadableInputError extends LatchkeyError {
  override name = 'UnreadableInputError';
}

/** From a command's argument, which is a file's name or hex. */
export async function readTransaction(source: string): Promise<Transaction> {
  return readTransactionFile(await bytesOf(source));
}

async function bytesOf(source: string): Promise<Uint8Array> {
  const found = await stat(source).catch(() => undefined);
  if (!found && /^\s*(0x|x["'])?[0-9a-f\s]+["']?\s*$/i.test(source)) return Buffer.from(source);
  const fault = (why: string) => new UnreadableInputError(`${visible(source.slice(0, 200))} ${why}.`);
  if (!found) throw fault('is neither a file nor hex');
  if (found.size > MAX_TRANSACTION_FILE_BYTES) throw fault('is over 16 MiB, so it is no transaction');
  return readFile(source).catch((error) => Promise.reject(fault(`cannot be read (${error.code})`)));
}
