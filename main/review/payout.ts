import { formatAmount } from '../../shared/amount.ts';
import { toHex } from '../../shared/bytes.ts';
import type { AccountId, ChainRid, SignerId } from '../../shared/ids.ts';
import { type Effect, PAYMENTS_PAGE_SIZE, type PaymentsPage, type Review } from '../../shared/review.ts';
import { InvalidTransactionError, type Operation, type TransactionBody } from '../postchain/transaction.ts';
import { accountsAuthenticatedBy } from '../tokens/authorisations.ts';
import { authorisedAccount } from '../tokens/ft4/operations.ts';
import { assetDetail, assetWarnings } from './assets.ts';
import type { Paid } from './describer.ts';
import { type Facts, NO_FACTS } from './facts.ts';
import { deadlineOf, describeAll, review } from './review.ts';
import { amountInWords, partyDetail, partyOf } from './words.ts';

const BESIDE_PAYMENTS = ['timeb', 'nop', 'memo'];

/** One transaction of a payout, as its bytes have it. */
export interface Instalment {
  body: TransactionBody;
  from: AccountId;
  payments: (Paid & { opIndex: number })[];
}

export interface PayoutReview {
  review: Review;
  payments(offset: number): PaymentsPage;
}

/** A payout is reviewed by its totals, so whatever else a transaction did would go unseen. */
export function instalmentOf(body: TransactionBody): Instalment {
  const { operations } = body;
  const described = describeAll(body, NO_FACTS);
  const payments = described.flatMap((each, opIndex) => (each?.paid ? { ...each.paid, opIndex } : []));
  const payers = operations.flatMap(accountsAuthenticatedBy);
  const [from] = payers;
  const serves = (operation: Operation, i: number) =>
    authorisedAccount(operation)
      ? described[i + 1]?.paid
      : described[i] === null && BESIDE_PAYMENTS.includes(operation.name);
  const isPlain =
    payers.length === payments.length &&
    operations.every((operation, i) => described[i]?.paid || serves(operation, i));
  if (isPlain && from && payers.every((payer) => payer === from)) return { body, from, payments };
  throw new InvalidTransactionError(
    'It is called a payout, but does something else than pay from one account.',
  );
}

export function payerOf(instalments: Instalment[]): AccountId {
  const [from, other] = new Set(instalments.map(({ from }) => from));
  if (from && !other) return from;
  throw new InvalidTransactionError('It is called a payout, but pays from more than one account.');
}

interface Payout {
  chainRid: ChainRid;
  instalments: Instalment[];
  /** The number of each payment, in their order. */
  rows: number[];
  /** Those who will sign an `evm_auth`, which does not name them. */
  evmSigners: SignerId[];
}

/** The transactions of a payout as one: its totals by asset, and all that each does, a page at a time. */
export function reviewPayout(
  { chainRid, instalments, rows, evmSigners }: Payout,
  facts: Facts,
): PayoutReview {
  const carriers = instalments.flatMap((instalment) => instalment.payments.map(() => instalment));

  function payments(offset: number): PaymentsPage {
    const shown = [...new Set(carriers.slice(offset, offset + PAYMENTS_PAGE_SIZE))];
    const reviews = shown.map(({ body }) => review(body, facts));
    const skipped = shown[0] ? offset - carriers.indexOf(shown[0]) : 0;
    const effects = reviews.flatMap(({ effects }) => effects).slice(skipped, skipped + PAYMENTS_PAGE_SIZE);
    return {
      total: carriers.length,
      offset,
      items: effects.map(({ sentence, details }, i) => ({
        row: rows[offset + i] ?? 0,
        sentence,
        details: details.filter(({ label }) => label !== 'From' && label !== 'Asset'),
      })),
      operations: reviews.flatMap(({ operations }) => operations),
    };
  }

  const from = payerOf(instalments);
  const byAsset = Map.groupBy(
    instalments.flatMap(({ payments }) => payments),
    ({ assetId }) => assetId,
  );
  const effects = [...byAsset].map(([assetId, paid]): Effect => {
    const total = paid.reduce((sum, { amount }) => sum + amount, 0n);
    const recipients = new Set(paid.map(({ to }) => to)).size;
    const holders = instalments.filter(({ payments }) => payments.some((each) => each.assetId === assetId));
    const value = `${counted(paid.length, 'payment')}, ${counted(holders.length, 'transaction')}`;
    return {
      sentence: `Pay ${amountInWords(total, assetId, facts)} to ${counted(recipients, 'recipient')}`,
      details: [partyDetail('From', from, facts), assetDetail(assetId), { label: 'In', kind: 'text', value }],
    };
  });
  const signers = new Set([...instalments.flatMap(({ body }) => body.signers.map(toHex)), ...evmSigners]);
  const last = Math.max(...instalments.map(({ body }) => deadlineOf(body.operations) ?? Infinity));
  return {
    payments,
    review: {
      chainRid,
      effects,
      payments: payments(0),
      warnings: [...byAsset.keys()].flatMap((id) => assetWarnings(id, facts)),
      signers: [...signers].map((id) => partyOf(id, facts)),
      deadline: last === Infinity ? null : last,
      operations: [],
    },
  };
}

function counted(count: number, noun: string): string {
  return `${formatAmount(BigInt(count), 0)} ${noun}${count === 1 ? '' : 's'}`;
}
