import type { Movement } from '../../../shared/contract/activity.ts';
import type { HistoryLine } from '../../review/operation.ts';
import { isoTime, type Line, plainAmount, symbolInFile } from '../sheets/writing.ts';

/** Koinly's "universal" layout for custom files. */
export const KOINLY_COLUMNS = [
  'Date',
  'Sent Amount',
  'Sent Currency',
  'Received Amount',
  'Received Currency',
  'Fee Amount',
  'Fee Currency',
  'Net Worth Amount',
  'Net Worth Currency',
  'Label',
  'Description',
  'TxHash',
] as const;

/** A fee is an entry of its own here, and Koinly calls a fee without a transfer a cost. */
const LABELS = { fee: 'Cost', reward: 'Reward', stake: null };

export function koinlyLine(
  { direction, amount, asset, title, note, memo, txRid }: Movement,
  timestamp: number,
  kind: HistoryLine['kind'],
): Line<(typeof KOINLY_COLUMNS)[number]> {
  const [units, symbol] = [plainAmount(amount, asset.decimals), symbolInFile(asset)];
  const isSent = direction === 'out';
  return {
    Date: isoTime(timestamp)?.replace(/T(.{8}).*/, ' $1 UTC') ?? null,
    'Sent Amount': isSent ? units : null,
    'Sent Currency': isSent ? symbol : null,
    'Received Amount': isSent ? null : units,
    'Received Currency': isSent ? null : symbol,
    'Fee Amount': null,
    'Fee Currency': null,
    'Net Worth Amount': null,
    'Net Worth Currency': null,
    Label: kind && (kind !== 'fee' || isSent) ? LABELS[kind] : null,
    Description: [title, note, memo].filter(Boolean).join(' · '),
    TxHash: txRid,
  };
}
