import type { Warning } from '../../shared/review.ts';
import { Int64 } from '../postchain/gtv/value.ts';
import type { TransactionBody } from '../postchain/transaction.ts';
import { timeInWords } from './words.ts';

/** A requester's clock may be a little ahead of this one. */
const TOLERANCE_MS = 5 * 60_000;

/** A `timeb` has a start as well as a deadline. One warning, for the transaction that starts last. */
export function lateStartWarnings(bodies: TransactionBody[], now: number): Warning[] {
  const [start = 0n] = bodies.map(startOf).sort((a, b) => Number(b - a));
  if (start <= now + TOLERANCE_MS) return [];
  const message = `This cannot go through before ${timeInWords(start)}. Whoever has the signed transaction can send it then, when you may have forgotten it.`;
  return [{ code: 'starts-later', severity: 'danger', message }];
}

function startOf({ operations }: TransactionBody): bigint {
  const from = operations.find(({ name }) => name === 'timeb')?.args[0];
  return from instanceof Int64 ? from.value : typeof from === 'number' ? BigInt(from) : 0n;
}
