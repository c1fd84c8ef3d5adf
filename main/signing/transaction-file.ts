import { setImmediate } from 'node:timers/promises';
import { fromTypedHex, InvalidHexError } from '../../shared/bytes.ts';
import { TxRid } from '../../shared/ids.ts';
import { decodeText } from '../../shared/text.ts';
import { decodeGtv, InvalidGtvError } from '../postchain/gtv/decode.ts';
import { isDict } from '../postchain/gtv/value.ts';
import {
  decodeTransaction,
  InvalidTransactionError,
  type Transaction,
  transactionFromGtv,
  transactionRid,
} from '../postchain/transaction.ts';
import { type Bundle, bundleOf, readRequestFile } from './request-file.ts';
import { checkSignerCount } from './signer-limit.ts';

export const MAX_TRANSACTION_FILE_BYTES = 16 * 2 ** 20;
/** A GTV dict and a GTV array. No text begins with either. */
const CONTAINER_TAGS = [0xa4, 0xa5];

/** A transaction in binary or as hex, in a request file, or in chr's multi-signature file, whose RID is not trusted. */
export function readTransactionFile(file: Uint8Array): Transaction {
  const [copy, ...more] = readAnyFormat(file).copies;
  if (!copy || more.length > 0) {
    throw new InvalidTransactionError(
      `That is a payout of ${more.length + 1} transactions. Open it in the wallet, under Approvals.`,
    );
  }
  checkSignerCount(copy.transaction);
  return copy.transaction;
}

/** The same, for signing. Before the first signature, only the id that a file names can show a change to it. */
export async function readBundle(file: Uint8Array): Promise<Bundle> {
  try {
    const bundle = readAnyFormat(file);
    for (const { transaction, txRid } of bundle.copies) {
      checkSignerCount(transaction);
      if (txRid && ([2, 1] as const).every((version) => transactionRid(transaction, version) !== txRid)) {
        throw new InvalidTransactionError(
          'It has been altered: its content does not fit the id that it names.',
        );
      }
      await setImmediate();
    }
    return bundle;
  } catch (error) {
    if (!(error instanceof InvalidGtvError || error instanceof InvalidHexError)) throw error;
    throw new InvalidTransactionError(`That is cut short, damaged, or no request at all. ${error.message}`);
  }
}

function readAnyFormat(file: Uint8Array): Bundle {
  const text = CONTAINER_TAGS.includes(file[0] ?? 0) ? null : textOf(file);
  if (text?.startsWith('{')) return readRequestFile(text);
  const bytes = text === null ? file : fromTypedHex(text);
  if (bytes.length === 0) throw new InvalidTransactionError('That is empty, so it holds no transaction.');
  const value = decodeGtv(bytes);
  const copy =
    isDict(value) && value.transaction instanceof Uint8Array
      ? { transaction: decodeTransaction(value.transaction), txRid: TxRid.safeParse(value.txRid).data }
      : { transaction: transactionFromGtv(value) };
  return bundleOf([copy]);
}

/** Without the code fence that it gets in a chat. */
function textOf(file: Uint8Array): string {
  const text = decodeText(file).replace(/\cZ$/, '').trim();
  return /^```(?:\w*\r?\n)?(.*)```$/s.exec(text)?.[1]?.trim() ?? text;
}
