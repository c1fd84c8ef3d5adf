import { toHex } from '../../../shared/bytes.ts';
import { type Gtv, integer, isDict, sortedEntries, toGtv } from '../../postchain/gtv/value.ts';
import { refuse } from '../chain/refusal.ts';

/** Bytes become hex text, and a 64-bit integer keeps all of its digits. */
export function toJson(value: Gtv): string {
  if (typeof value === 'bigint') return refuse(500, 'big_integer cannot be serialized as JSON');
  if (typeof value === 'string') return JSON.stringify(value);
  if (value instanceof Uint8Array) return `"${toHex(value)}"`;
  if (Array.isArray(value)) return `[${value.map(toJson)}]`;
  if (!isDict(value)) return String(value);
  return `{${sortedEntries(value).map(([key, item]) => `${JSON.stringify(key)}:${toJson(item)}`)}}`;
}

/** Nothing, if it is not JSON or holds a number that is no 64-bit integer. */
export function fromJson(body: Uint8Array): Gtv | undefined {
  const exactly = (_key: string, value: unknown, context?: { source: string }) =>
    typeof value === 'number' ? integer(BigInt(context?.source ?? value)) : value;
  try {
    return toGtv(JSON.parse(new TextDecoder().decode(body), exactly));
  } catch {
    return undefined;
  }
}
