import { toHex } from '../../shared/bytes.ts';
import type { SignedBy } from '../../shared/descriptors.ts';
import { type AccountId, type DescriptorId, SignerId } from '../../shared/ids.ts';
import { decodeTransaction, type TransactionBody } from '../postchain/transaction.ts';
import { descriptorsUsedBy } from './authorisations.ts';
import { AUTHORISES_NEXT, evmSlotsOf } from './ft4/operations.ts';

const UNREADABLE: SignedBy = { descriptor: null, keys: [], isUnreadable: true };

/** Anyone can send a transaction that is past our limits. It must not block the reading of a history or a block. */
export function decodeIfAble(data: Uint8Array): TransactionBody | null {
  try {
    return decodeTransaction(data);
  } catch {
    return null;
  }
}

/**
 * How a transaction authorised one of its operations for an account. A dapp's operation can rest on an authorisation
 * earlier in the transaction, so the nearest one counts. `named` is the descriptor, where the caller knows it.
 */
export function signedByIn(
  transaction: TransactionBody | null,
  opIndex: number,
  account: AccountId,
  named?: DescriptorId,
): SignedBy {
  if (!transaction) return UNREADABLE;
  const keys = transaction.signers.flatMap((key) => SignerId.safeParse(key).data ?? []);
  if (named) return { descriptor: named, keys };
  for (let index = opIndex; index >= 0; index--) {
    const operation = transaction.operations[index];
    const uses = operation ? descriptorsUsedBy(operation) : [];
    // A lenient chain takes arguments in forms that are refused here, and a thief must not hide behind one.
    if (uses.length === 0 && AUTHORISES_NEXT.test(operation?.name ?? '')) return UNREADABLE;
    const descriptor = uses.find((use) => use.account === account)?.descriptor;
    if (!descriptor) continue;
    const evm = evmSlotsOf(operation).map((slot) =>
      Array.isArray(slot) && slot[1] instanceof Uint8Array ? toHex(slot[1]) : null,
    );
    return evm.length > 0 ? { descriptor, keys: [], evm } : { descriptor, keys };
  }
  return { descriptor: null, keys };
}
