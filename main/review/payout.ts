import { isDeepStrictEqual } from 'node:util';
import { toHex } from '../../shared/bytes.ts';
import type { AccountId, ChainRid, SignerId } from '../../shared/ids.ts';
import { pluralize } from '../../shared/plural.ts';
import { type Effect, PAYMENTS_PAGE_SIZE, type PaymentsPage, type Review } from '../../shared/review.ts';
import { InvalidTransactionError, type Operation, type TransactionBody } from '../postchain/transaction.ts';
import { accountsAuthenticatedBy } from '../tokens/authorisations.ts';
import { authorisedAccount, memoOf } from '../tokens/ft4/operations.ts';
import { assetDetail, assetWarnings } from './assets.ts';
import type { Facts } from './facts.ts';
import { parseOperation, unaskedChain } from './known-operations.ts';
import type { Payment } from './operation.ts';
import { lastDeadlineOf, review } from './review.ts';
import { amountInWords, partyDetail, partyOf, textDetail } from './words.ts';

/** One transaction of a payout, as its bytes have it. */
export interface PayoutTransaction {
  body: TransactionBody;
  from: AccountId;
  payments: (Payment & { opIndex: number; memo: string | null })[];
}

export interface PayoutReview {
  review: Review;
  payments(offset: number): PaymentsPage;
}

/** A payout is reviewed by its totals, so whatever else a transaction did would go unseen. */
export function readPayoutTransaction(body: TransactionBody): PayoutTransaction {
  const { operations } = body;
  const chain = unaskedChain(body.chainRid);
  const parsed = operations.map((operation) => parseOperation(operation, chain));
  const payments = parsed.flatMap((each, opIndex) =>
    each?.isPlainTransfer
      ? each.payments.map((paid) => ({ ...paid, opIndex, memo: memoOf(operations, opIndex) }))
      : [],
  );
  const payers = operations.flatMap(accountsAuthenticatedBy);
  const [from] = payers;
  const serves = (operation: Operation, i: number) =>
    authorisedAccount(operation)
      ? parsed[i + 1]?.isPlainTransfer
      : operation.name === 'timeb' || operation.name === 'nop' || memoOf(operations, i + 2) !== null;
  const isPlain =
    payers.length === payments.length &&
    operations.every((operation, i) => parsed[i]?.isPlainTransfer || serves(operation, i));
  if (isPlain && from && payers.every((payer) => payer === from)) return { body, from, payments };
  throw new InvalidTransactionError(
    'It is called a payout, but does something else than pay from one account.',
  );
}

export function payerOf(transactions: PayoutTransaction[]): AccountId {
  const [from, other] = new Set(transactions.map(({ from }) => from));
  if (from && !other) return from;
  throw new InvalidTransactionError('It is called a payout, but pays from more than one account.');
}

interface Payout {
  chainRid: ChainRid;
  transactions: PayoutTransaction[];
  /** The number of each payment, in their order. */
  rows: number[];
  /** Those who will sign an `evm_auth`, which does not name them. */
  evmSigners: SignerId[];
}

/** The transactions of a payout as one: its totals by asset, and all that each does, a page at a time. */
export function reviewPayout(
  { chainRid, transactions, rows, evmSigners }: Payout,
  facts: Facts,
): PayoutReview {
  const transactionOfPayment = transactions.flatMap((transaction) =>
    transaction.payments.map(() => transaction),
  );

  function payments(offset: number): PaymentsPage {
    const shown = [...new Set(transactionOfPayment.slice(offset, offset + PAYMENTS_PAGE_SIZE))];
    const reviews = shown.map(({ body }) => review(body, facts));
    // The totals name the payer and the assets.
    const shared = totals.flatMap(({ details }) => details);
    const skipped = shown[0] ? offset - transactionOfPayment.indexOf(shown[0]) : 0;
    const effects = reviews.flatMap(({ effects }) => effects).slice(skipped, skipped + PAYMENTS_PAGE_SIZE);
    return {
      total: transactionOfPayment.length,
      offset,
      items: effects.map(({ sentence, details }, i) => ({
        row: rows[offset + i] ?? 0,
        sentence,
        details: details.filter((detail) => !shared.some((each) => isDeepStrictEqual(each, detail))),
      })),
      operations: reviews.flatMap(({ operations }) => operations),
    };
  }

  const from = payerOf(transactions);
  const byAsset = Map.groupBy(
    transactions.flatMap(({ payments }) => payments),
    ({ assetId }) => assetId,
  );
  const totals = [...byAsset].map(([assetId, paid]): Effect => {
    const total = paid.reduce((sum, { amount }) => sum + amount, 0n);
    const recipients = new Set(paid.map(({ to }) => to)).size;
    const holders = transactions.filter(({ payments }) => payments.some((each) => each.assetId === assetId));
    const value = `${pluralize(paid.length, 'payment')}, ${pluralize(holders.length, 'transaction')}`;
    return {
      sentence: `Pay ${amountInWords(total, assetId, facts)} to ${pluralize(recipients, 'recipient')}`,
      details: [partyDetail('From', from, facts), assetDetail(assetId), textDetail('In', value)],
    };
  });
  const signers = new Set([...transactions.flatMap(({ body }) => body.signers.map(toHex)), ...evmSigners]);
  return {
    payments,
    review: {
      chainRid,
      effects: totals,
      payments: payments(0),
      warnings: [...byAsset.keys()].flatMap((id) => assetWarnings(id, facts)),
      signers: [...signers].map((id) => partyOf(id, facts)),
      deadline: lastDeadlineOf(transactions),
      operations: [],
    },
  };
}
