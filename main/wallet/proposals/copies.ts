import { hash } from 'node:crypto';
import { equalBytes } from '../../../shared/bytes.ts';
import type { Gtv } from '../../postchain/gtv/value.ts';
import {
  encodeTransaction,
  type Operation,
  type Transaction,
  type TransactionBody,
} from '../../postchain/transaction.ts';
import { UNSIGNED } from '../../signing/draft.ts';
import { keySignatures } from '../../signing/foreign.ts';
import { ProposalError } from './errors.ts';

const HAS_EVM_SLOTS = /^ft4\.evm_(?:auth|signatures)$/;

/** The places for EVM signatures, each null until it is signed. */
export function evmSlotsOf(operation: Operation | undefined): Gtv[] {
  const slots = operation && HAS_EVM_SLOTS.test(operation.name) && operation.args.at(-1);
  return Array.isArray(slots) ? slots : [];
}

export function withEvmSlots(
  operations: Operation[],
  fill: (present: Gtv, operation: number, slot: number) => Gtv,
): Operation[] {
  return operations.map((operation, index) => {
    const slots = evmSlotsOf(operation).map((present, slot) => fill(present, index, slot));
    return slots.length > 0 ? { ...operation, args: operation.args.with(-1, slots) } : operation;
  });
}

/** The same for every copy. The transaction's own id is not: EVM signatures are part of what it covers. */
export function proposalId(body: TransactionBody): string {
  const operations = withEvmSlots(body.operations, () => null);
  return hash('sha256', encodeTransaction({ ...body, operations, signatures: [] })).toUpperCase();
}

/** Two copies of one proposal as one, with the signatures of both. */
export function mergeCopies(known: Transaction, brought: Transaction): Transaction {
  const [ours, theirs] = [keySignatures(known), keySignatures(brought)];
  const signatures = ours.map((own, slot) => (own.length > 0 ? own : (theirs[slot] ?? UNSIGNED)));
  // A key's signature covers the EVM signatures, so the first one settles which of them count.
  const [settled, rival] = [known, brought].filter((copy) =>
    keySignatures(copy).some(({ length }) => length),
  );
  if (settled && rival && !equalBytes(bodyBytes(settled), bodyBytes(rival))) {
    throw new ProposalError(
      'That copy has other EVM signatures than the one here, and keys have signed each. Pass on one of them for all to sign.',
    );
  }
  const operations =
    settled?.operations ??
    withEvmSlots(
      known.operations,
      (own, index, slot) => own ?? evmSlotsOf(brought.operations[index])[slot] ?? null,
    );
  return { ...known, operations, signatures };
}

function bodyBytes(body: TransactionBody): Uint8Array {
  return encodeTransaction({ ...body, signatures: [] });
}
