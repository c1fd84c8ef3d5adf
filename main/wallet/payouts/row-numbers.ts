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

/** No signature covers a file's numbers. Unless they rise, one for each payment, the payments count from 1. */
export function rowNumbersOf({ copies }: Bundle, transactions: PayoutTransaction[]): number[] {
  const payments = transactions.flatMap(({ payments }) => payments);
  const numbers = copies.flatMap(({ rows = [] }) => rows);
  const fit = numbers.length === payments.length && numbers.every((row, i) => row > (numbers[i - 1] ?? 0));
  return fit ? numbers : payments.map((_, i) => i + 1);
}
