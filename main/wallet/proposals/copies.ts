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
import type { Bundle, Copy } from '../../signing/request-file.ts';
import type { CounterUse } from '../../tokens/plan.ts';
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
export function stepId(body: TransactionBody): string {
  const operations = withEvmSlots(body.operations, () => null);
  return hash('sha256', encodeTransaction({ ...body, operations, signatures: [] })).toUpperCase();
}

export function bundleId({ copies }: Bundle): string {
  const ids = copies.map(({ transaction }) => stepId(transaction)).join('');
  return copies.length === 1 ? ids : hash('sha256', ids).toUpperCase();
}

export function onlyCopy({ copies: [copy, ...more] }: Bundle): Copy {
  if (copy && more.length === 0) return copy;
  throw new ProposalError(
    `This payout is ${more.length + 1} transactions, and that takes only one. Use Latchkey’s own file.`,
  );
}

/** The counter at which a transaction's EVM signatures begin, if they are all of one descriptor. */
export function firstCounterOf(counters: CounterUse[]): number | undefined {
  const descriptors = new Set(counters.map(({ account, descriptor }) => account + descriptor));
  return descriptors.size === 1 ? counters[0]?.counter : undefined;
}

/** What a file claims gives way to what is known here. */
export function withClaimsOf(known: Bundle, brought: Bundle): Bundle {
  const copies = brought.copies.map(({ transaction, txRid, counter }, i) => ({
    transaction,
    txRid: known.copies[i]?.txRid ?? txRid,
    counter: known.copies[i]?.counter ?? counter,
  }));
  return { ...known, copies };
}

/** Two copies of one proposal as one, with the signatures of both. */
export function mergeBundles(known: Bundle, brought: Bundle): Bundle {
  const copies = brought.copies.map((copy, i) => ({
    ...copy,
    transaction: mergeCopies((known.copies[i] ?? copy).transaction, copy.transaction),
  }));
  return { ...brought, copies };
}

function mergeCopies(known: Transaction, brought: Transaction): Transaction {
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
