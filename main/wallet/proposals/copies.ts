import { hash } from 'node:crypto';
import type { Transaction } from '../../postchain/transaction.ts';
import { digestOf, UNSIGNED, unsignedId } from '../../signing/draft.ts';
import { keySignatures } from '../../signing/external.ts';
import type { Bundle, Copy } from '../../signing/request-file.ts';
import { evmSlotsOf, withEvmSlots } from '../../tokens/ft4/operations.ts';
import { ProposalError } from './errors.ts';
import { groupIn, mergeVariants } from './variants.ts';

export function bundleId({ copies }: Bundle): string {
  const ids = copies.map(({ transaction }) => unsignedId(transaction)).join('');
  return copies.length === 1 ? ids : hash('sha256', ids).toUpperCase();
}

export function onlyCopy({ copies: [copy, ...more] }: Bundle): Copy {
  if (copy && more.length === 0) return copy;
  throw new ProposalError(
    `This payout is ${more.length + 1} transactions, and that takes only one. Use Latchkey’s own file.`,
  );
}

/** What a file claims gives way to what is known here. */
export function withClaimsOf(known: Bundle, brought: Bundle): Bundle {
  const copies = brought.copies.map(({ transaction, txRid, counter }, i) => ({
    transaction,
    txRid: known.copies[i]?.txRid ?? txRid,
    counter: known.copies[i]?.counter ?? counter,
    rows: known.copies[i]?.rows,
  }));
  return { ...known, copies, variants: brought.variants };
}

/** Two copies of one proposal as one, with the signatures of both. */
export function mergeBundles(known: Bundle, brought: Bundle): Bundle {
  if (groupIn(brought)) return mergeVariants(known, brought);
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
  const [settled, other] = [known, brought].filter((copy) =>
    keySignatures(copy).some(({ length }) => length),
  );
  if (settled && other && digestOf(settled) !== digestOf(other)) {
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
