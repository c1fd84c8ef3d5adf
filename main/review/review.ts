import { toHex } from '../../shared/bytes.ts';
import type { SignerId } from '../../shared/ids.ts';
import type { Review, Warning } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';
import { formatLiteral } from '../postchain/literal/format.ts';
import type { Operation, TransactionBody } from '../postchain/transaction.ts';
import { authorisedAccount, memoOf, namedEvmSigners } from '../tokens/ft4/operations.ts';
import type { Leg } from '../tokens/tokens.ts';
import { newKeyAbilities } from './abilities.ts';
import { balanceChanges, netMoves } from './balances.ts';
import type { Facts } from './facts.ts';
import { describeAppOpening } from './ft4/opening.ts';
import { parseOperation } from './known-operations.ts';
import type { Description } from './operation.ts';
import { describeUnknown } from './unknown.ts';
import { partyOf } from './words.ts';

/** `evmSigners` are those who will sign an `evm_auth`, which does not name them. */
export function review(body: TransactionBody, facts: Facts, evmSigners: SignerId[] = []): Review {
  const { chainRid, operations } = body;
  const described = describeAll(body, facts).flatMap((each) => each ?? []);
  const signers = [...body.signers.map(toHex), ...operations.flatMap(namedEvmSigners), ...evmSigners];
  const changes = balanceChanges(
    described.flatMap(({ moves }) => moves ?? []),
    facts,
  );
  return {
    chainRid,
    ...(changes.length > 0 && { balanceChanges: changes }),
    effects: described.map(({ warnings: _, moves: __, ...effect }) => effect),
    warnings: distinctWarnings(described.flatMap(({ warnings }) => warnings ?? [])),
    signers: [...new Set(signers)].map((id) => partyOf(id, facts)),
    deadline: deadlineOf(operations),
    operations: operations.map(({ name, args }) => ({ name: visible(name), args: args.map(formatLiteral) })),
  };
}

/** What accounts lose by its known operations, less what they gain. */
export function spendingOf(body: TransactionBody, facts: Facts): Leg[] {
  const moves = describeAll(body, facts).flatMap((each) => each?.moves ?? []);
  return netMoves(moves).flatMap((sum) => (sum.amount < 0n ? { ...sum, amount: -sum.amount } : []));
}

/** One description for each operation. A memo is told with its transfer. */
function describeAll({ chainRid, operations }: TransactionBody, facts: Facts): Description[] {
  const chain = { rid: chainRid, declares: facts.declares, hasStaking: facts.hasStaking ?? false };
  return operations.map((operation, i) => {
    if (memoOf(operations, i + 2) !== null) return null;
    const earlier = operations.slice(0, i);
    const context = {
      facts,
      earlier,
      account: authorisedAccount(earlier.at(-1)),
      memo: memoOf(operations, i),
    };
    const known = parseOperation(operation, chain);
    const described = known
      ? known.describe(context)
      : (describeAppOpening(operation, context) ?? describeUnknown(operation, earlier, facts, chain));
    const keys = [...newKeyAbilities(operation, facts, chain), ...(described?.keys ?? [])];
    return described && keys.length > 0 ? { ...described, keys } : described;
  });
}

/** A bound too far off for a `number` is none. */
export function deadlineOf(operations: Operation[]): number | null {
  const until = operations.find(({ name }) => name === 'timeb')?.args[1];
  return typeof until === 'number' ? until : null;
}

/** Null if one of them has none. */
export function lastDeadlineOf(transactions: { body: TransactionBody }[]): number | null {
  const last = Math.max(...transactions.map(({ body }) => deadlineOf(body.operations) ?? Infinity));
  return last === Infinity ? null : last;
}

export function distinctWarnings(warnings: Warning[]): Warning[] {
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}
