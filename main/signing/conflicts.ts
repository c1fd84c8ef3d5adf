import { toHex } from '../../shared/bytes.ts';
import type { AccountId, DescriptorId } from '../../shared/ids.ts';
import { systemAccount } from '../postchain/system-accounts.ts';
import type { TransactionBody } from '../postchain/transaction.ts';
import { paymentsIn } from '../review/known-operations.ts';
import { paymentKey, type SignedRecord, stakeKey } from '../store/tables/pending.ts';
import { authorisedAccount } from '../tokens/ft4/operations.ts';
import type { CounterUse } from '../tokens/plan.ts';
import { stakedBy } from '../tokens/staking/operations.ts';
import { accountsOf, type Draft, purposeOf, unsignedId } from './draft.ts';

/** One thing that a transaction does: a payment or a stake, or all that it does if it pays nobody. */
export interface Action {
  /** Equal for two actions that do the same. */
  key: string;
  isPayment: boolean;
  /** The EVM counter that it is signed for. Of all the signatures for one counter, at most one can land. */
  counter: string | null;
  /** In a payout of this wallet. */
  row: number | null;
}

/** A transaction, as far as comparing it with others goes. */
export interface TransactionSummary {
  /** Equal for all copies of one transaction, whoever has signed them. */
  id: string;
  accounts: AccountId[];
  signers: string[];
  counters: string[];
  actions: Action[];
}

export interface EarlierTransaction extends TransactionSummary, Omit<SignedRecord, 'bytes'> {}

export interface Repeat {
  earlier: EarlierTransaction;
  action: Action;
}

export interface Conflicts {
  /** Each action that an earlier transaction can do a second time, or has done, by both their ids. */
  repeats: Map<string, Repeat>;
  /** Those that can still land and are one of the drafts. */
  identical: EarlierTransaction[];
  /** Others that can still land, and are signed for a counter of the drafts. */
  sameCounter: EarlierTransaction[];
  /** A row of the drafts' own payout whose earlier EVM signature they would not void. */
  unreplacedRow: number | null;
}

export interface DatedConflicts extends Conflicts {
  /** A payment that landed before this is taken for last month's, and is only mentioned. */
  recentSince: number;
}

export function summarise(
  body: TransactionBody,
  uses: CounterUse[],
  rows?: number[] | null,
): TransactionSummary {
  const { chainRid, operations } = body;
  const counters = uses.map(
    ({ account, descriptor, counter }) => `${chainRid} ${account} ${descriptor} ${counter}`,
  );
  const payerOf = (opIndex: number) => authorisedAccount(operations[opIndex - 1]);
  const paid = paymentsIn(body).map(({ opIndex, ...payment }) => ({
    opIndex,
    key: paymentKey({ ...payment, from: payerOf(opIndex) }),
  }));
  const staked = operations.flatMap((operation, opIndex) => {
    const amount = stakedBy(operation);
    if (amount === undefined) return [];
    return {
      opIndex,
      key: stakeKey({ from: payerOf(opIndex), to: systemAccount(chainRid, 'DEPOSIT'), amount }),
    };
  });
  const payments = [...paid, ...staked].map(({ opIndex, key }, i) => ({
    key,
    isPayment: true,
    counter: counters[uses.findIndex(({ operation }) => operation === opIndex - 1)] ?? null,
    row: rows?.[i] ?? null,
  }));
  return {
    id: [unsignedId(body), ...counters].join(),
    accounts: accountsOf(body),
    signers: body.signers.map(toHex),
    counters,
    actions:
      payments.length > 0
        ? payments
        : [
            {
              key: `${chainRid} ${purposeOf(operations)}`,
              isPayment: false,
              counter: counters.join() || null,
              row: null,
            },
          ],
  };
}

/**
 * The one answer to "could this be paid twice?". It compares drafts with earlier transactions, action by action
 * and by exact counter. `payoutId` is the payout that the drafts pay, in which two equal rows are two payments.
 */
export function findConflicts(
  drafts: TransactionSummary[],
  earlierOnes: EarlierTransaction[],
  payoutId: string | null,
): Conflicts {
  const found: Conflicts = { repeats: new Map(), identical: [], sameCounter: [], unreplacedRow: null };
  const actions = drafts.flatMap((draft) => draft.actions);
  const ids = new Set(drafts.map(({ id }) => id));
  const keys = new Set(actions.map(({ key }) => key));
  const counters = new Set(drafts.flatMap((draft) => draft.counters));
  const signatures = new Set(actions.filter(({ counter }) => counter !== null).flatMap(signatureOf));
  const hasOwnPast = earlierOnes.some((earlier) => earlier.payoutId === payoutId);
  const rows = new Map(hasOwnPast ? actions.map((action) => [action.row, action]) : []);

  for (const earlier of earlierOnes) {
    const hasEnded = earlier.state === 'ended';
    const canLand = !hasEnded && !hasLanded(earlier);
    if (canLand && ids.has(earlier.id)) {
      found.identical.push(earlier);
      continue;
    }
    if (canLand && earlier.counters.some((counter) => counters.has(counter))) found.sameCounter.push(earlier);
    for (const action of earlier.actions) {
      if (payoutId !== null && earlier.payoutId === payoutId) {
        const again = rows.get(action.row);
        if (canLand && again && action.counter && action.counter !== again.counter)
          found.unreplacedRow ??= action.row;
        if (!hasEnded || !again) continue;
      }
      if (!keys.has(action.key)) continue;
      const isReplaced = !hasLanded(earlier) && signatureOf(action).some((each) => signatures.has(each));
      const isRepeat = !isReplaced && (canLand || action.isPayment);
      if (!isRepeat) continue;
      const id = `${action.key} ${earlier.txRid}`;
      // Two records can be of one transaction, and the first to show that it has landed says the most.
      const known = found.repeats.get(id);
      if (!known || !hasLanded(known.earlier)) found.repeats.set(id, { earlier, action });
    }
  }
  return found;
}

/** Whether `now` has a repeat that `before` lacked. One that has only gone from pending to confirmed is not new. */
export function hasNewRepeats(now: Conflicts, before: Conflicts): boolean {
  return [...now.repeats.keys()].some((id) => !before.repeats.has(id));
}

/** Whether both do one thing on one counter. That is one signature between them, and it pays once. */
export function shareSignature(a: TransactionSummary, b: TransactionSummary): boolean {
  const signatures = new Set(a.actions.flatMap(signatureOf));
  return b.actions.flatMap(signatureOf).some((each) => signatures.has(each));
}

/**
 * The counter at which a new proposal of EVM signers begins: after those of the proposals before it. A single
 * transaction that repeats another takes that one's counter instead, so that only one of the two can land.
 */
export function counterForProposal(
  { body, batch }: Draft,
  descriptor: DescriptorId,
  earlierOnes: EarlierTransaction[],
): number {
  const { accounts, actions } = summarise(body, []);
  const keysOf = (actions: Action[]) => actions.map(({ key }) => key).join();
  const taken = earlierOnes
    .filter(({ proposalId, chainRid }) => proposalId && chainRid === body.chainRid)
    .flatMap((earlier) => earlier.uses.map((use) => ({ ...earlier, ...use })))
    .filter((use) => use.descriptor === descriptor && accounts.includes(use.account));
  const twin = taken.find((each) => !batch && each.isSingle && keysOf(each.actions) === keysOf(actions));
  return (
    twin?.counter ?? Math.max(0, ...taken.map(({ counter, isDiscarded }) => (isDiscarded ? 0 : counter + 1)))
  );
}

function hasLanded({ state }: EarlierTransaction): boolean {
  return state === 'confirmed' || state === 'in transit';
}

function signatureOf({ key, counter }: Action): string[] {
  return counter === null ? [] : [`${key} ${counter}`];
}
