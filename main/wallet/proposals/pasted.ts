import { fromHex, fromTypedHex, toHex } from '../../../shared/bytes.ts';
import { evmSignatureFrom, recoverEvmSigner } from '../../postchain/evm.ts';
import { verifySignature, withLowS } from '../../postchain/signature.ts';
import type { Transaction } from '../../postchain/transaction.ts';
import { WrongSignatureError } from '../../signing/sign.ts';
import type { ProposalRecord } from '../../store/tables/proposals.ts';
import { evmSlotsOf, withEvmSlots } from '../../tokens/ft4/operations.ts';
import { possibleRids } from './offline.ts';

/** The proposal's transaction with a signature that was made elsewhere, in the slot of whoever made it. */
export function withPasted(proposal: ProposalRecord, transaction: Transaction, typed: string): Transaction {
  const signature = fromTypedHex(typed);
  if (proposal.tallies.some(({ message }) => message !== null)) {
    return withEvmSignature(transaction, proposal, signature);
  }
  // Some signers add a byte for recovery, which Postchain has no use for.
  if (signature.length !== 64 && signature.length !== 65) throw wrongLength(128, signature);
  const plain = signature.slice(0, 64);
  const digests = (proposal.txRid ? [proposal.txRid] : possibleRids(transaction)).map(fromHex);
  const slot = transaction.signers.findIndex((key) =>
    digests.some((each) => verifySignature(plain, each, key)),
  );
  if (slot !== -1) return { ...transaction, signatures: transaction.signatures.with(slot, withLowS(plain)) };
  throw new WrongSignatureError(
    'That is not a signature of this digest by one of its signers. The digest is signed as it is, not hashed again.',
  );
}

function withEvmSignature(transaction: Transaction, { tallies }: ProposalRecord, bytes: Uint8Array) {
  const signature = evmSignatureFrom(bytes);
  if (!signature) throw wrongLength(130, bytes);
  const slotted = [...transaction.operations.keys()].filter(
    (i) => evmSlotsOf(transaction.operations[i]).length,
  );
  const slots = tallies.map(({ message, signers }) => {
    const address = message !== null && recoverEvmSigner(message, signature);
    return signers.findIndex(({ signer }) => address && signer === toHex(address));
  });
  if (slots.every((slot) => slot === -1)) {
    throw new WrongSignatureError(
      'That is not a signature of this message by one of its signers. The message must be signed exactly as it is copied.',
    );
  }
  const operations = withEvmSlots(transaction.operations, (present, operation, slot) =>
    slots[slotted.indexOf(operation)] === slot ? signature : present,
  );
  return { ...transaction, operations };
}

function wrongLength(digits: number, { length }: Uint8Array) {
  return new WrongSignatureError(
    `Such a signature has ${digits} hex digits, and that has ${2 * length}. Check what was copied.`,
  );
}
