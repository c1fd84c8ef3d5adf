import { fromTypedHex } from '../../shared/bytes.ts';
import { decodeText } from '../../shared/text.ts';
import { decodeGtv } from '../postchain/gtv/decode.ts';
import { isDict } from '../postchain/gtv/value.ts';
import {
  decodeTransaction,
  InvalidTransactionError,
  type Transaction,
  transactionFromGtv,
} from '../postchain/transaction.ts';

import { readRequestFile } from './request-file.ts';

export const MAX_TRANSACTION_FILE_BYTES = 16 * 2 ** 20;
/** A GTV dict and a GTV array. No text begins with either. */
const CONTAINER_TAGS = [0xa4, 0xa5];

/** A transaction in binary or as hex, in a request file, or in chr's multi-signature file, whose RID is not trusted. */
export function readTransactionFile(file: Uint8Array): Transaction {
  const isBinary = CONTAINER_TAGS.includes(file[0] ?? 0);
  if (!isBinary && decodeText(file).trimStart().startsWith('{')) return readRequestFile(decodeText(file));
  const bytes = isBinary ? file : fromTypedHex(decodeText(file).replace(/\cZ$/, ''));
  if (bytes.length === 0) throw new InvalidTransactionError('That is empty, so it holds no transaction.');
  const value = decodeGtv(bytes);
  return isDict(value) && value.transaction instanceof Uint8Array
    ? decodeTransaction(value.transaction)
    : transactionFromGtv(value);
}
