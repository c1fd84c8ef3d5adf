import { formatAmount } from '../../shared/amount.ts';
import type { AccountId } from '../../shared/ids.ts';
import type { Effect, Review } from '../../shared/review.ts';
import type { TransactionBody } from '../postchain/transaction.ts';
import { assetDetail } from './assets.ts';
import type { Paid } from './describer.ts';
import { type Facts, NO_FACTS } from './facts.ts';
import { describeAll } from './review.ts';
import { amountInWords, partyDetail } from './words.ts';

export type Payments = (Paid & { opIndex: number })[];

export function paymentsIn(body: TransactionBody): Payments {
  return describeAll(body, NO_FACTS).flatMap((described, opIndex) =>
    described?.paid ? { ...described.paid, opIndex } : [],
  );
}

/** The transactions of a payout as one: its totals by asset, then all that each of them does. */
export function reviewPayout(
  from: AccountId,
  transactions: { review: Review; payments: Payments }[],
  facts: Facts,
): Omit<Review, 'chainRid' | 'warnings'> {
  const reviews = transactions.map(({ review }) => review);
  const byAsset = Map.groupBy(
    transactions.flatMap(({ payments }) => payments),
    ({ assetId }) => assetId,
  );
  const totals = [...byAsset].map(([assetId, payments]): Effect => {
    const total = payments.reduce((sum, { amount }) => sum + amount, 0n);
    const recipients = new Set(payments.map(({ to }) => to)).size;
    const carriers = transactions.filter(({ payments }) => payments.some((each) => each.assetId === assetId));
    return {
      sentence: `Pay ${amountInWords(total, assetId, facts)} to ${counted(recipients, 'recipient')}`,
      details: [
        partyDetail('From', from, facts),
        assetDetail(assetId),
        {
          label: 'In',
          kind: 'text',
          value: `${counted(payments.length, 'payment')}, ${counted(carriers.length, 'transaction')}`,
        },
      ],
    };
  });
  const told = new Set(['From', 'Asset']);
  const each = reviews
    .flatMap(({ effects }) => effects)
    .map(({ sentence, details }) => ({
      sentence,
      details: details.filter(({ label }) => !told.has(label)),
    }));
  return {
    effects: totals,
    items: each,
    signers: [
      ...new Map(reviews.flatMap(({ signers }) => signers).map((party) => [party.id, party])).values(),
    ],
    deadline: reviews.at(-1)?.deadline ?? null,
    operations: reviews.flatMap(({ operations }) => operations),
  };
}

function counted(count: number, noun: string): string {
  return `${formatAmount(BigInt(count), 0)} ${noun}${count === 1 ? '' : 's'}`;
}
