import { type Gtv, isDict, sortedEntries } from '../../main/postchain/gtv/value.ts';
import { toHex } from '../../shared/bytes.ts';

/** A value as `--json` gives it. Bytes are hex, and what a reader of JSON would round is text. */
export function plainValue(value: Gtv): unknown {
  if (value === null || typeof value === 'string' || typeof value === 'number') return value;
  if (value instanceof Uint8Array) return toHex(value);
  if (Array.isArray(value)) return value.map(plainValue);
  if (!isDict(value)) return String(value);
  return Object.fromEntries(sortedEntries(value).map(([key, item]) => [key, plainValue(item)]));
}
