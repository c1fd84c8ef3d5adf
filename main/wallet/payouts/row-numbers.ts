import { InvalidTransactionError } from '../../postchain/transaction.ts';
import { type PayoutTransaction, readPayoutTransaction } from '../../review/payout.ts';
import type { Bundle } from '../../signing/request-file.ts';

/** So that co-signers, who do not have the sheet, call each payment what its proposer does. */
export function withRowNumbers(bundle: Bundle, sheet: { row: number }[]): Bundle {
  const left = sheet.map(({ row }) => row);
  const copies = bundle.copies.map((copy) => ({
    ...copy,
    rows: left.splice(0, readPayoutTransaction(copy.transaction).payments.length),
  }));
  return { ...bundle, copies };
}

/** One for each payment, and from 1 where the file has none. No signature covers them, so they only name rows. */
export function rowNumbersOf({ copies }: Bundle, transactions: PayoutTransaction[]): number[] {
  const payments = transactions.flatMap(({ payments }) => payments);
  if (!copies.some(({ rows }) => rows)) return payments.map((_, i) => i + 1);
  const numbers = copies.flatMap(({ rows = [] }) => rows);
  if (numbers.length === payments.length && numbers.every((row, i) => row > (numbers[i - 1] ?? 0)))
    return numbers;
  throw new InvalidTransactionError('Its row numbers do not fit its payments.');
}
