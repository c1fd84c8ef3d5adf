import { randomUUID } from 'node:crypto';
import { toHex } from '../../../shared/bytes.ts';
import { type Gtv, InvalidGtvValueError, integer, isDict, sortedEntries, toGtv } from './value.ts';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?\d[\d.eE+-]*/g;
const LONG_INTEGER = /^-?\d{16,19}$/;

/** Bytes become hex text, and a 64-bit integer keeps all of its digits. */
export function toJson(value: Gtv): string {
  if (typeof value === 'bigint') throw new InvalidGtvValueError('big_integer cannot be serialized as JSON');
  if (typeof value === 'string') return JSON.stringify(value);
  if (value instanceof Uint8Array) return `"${toHex(value)}"`;
  if (Array.isArray(value)) return `[${value.map(toJson)}]`;
  if (!isDict(value)) return String(value);
  return `{${sortedEntries(value).map(([key, item]) => `${JSON.stringify(key)}:${toJson(item)}`)}}`;
}

/** Nothing, if it is not JSON or holds a number that is no 64-bit integer. What was bytes stays hex text. */
export function fromJson(json: Uint8Array): Gtv | undefined {
  // JSON.parse rounds past 2^53, and on Node 20 shows a reviver no digits. So they pass through it as text.
  const mark = randomUUID();
  const marked = (token: string) => (LONG_INTEGER.test(token) ? `"${mark}${token}"` : token);
  const exactly = (_key: string, value: unknown) =>
    typeof value === 'string' && value.startsWith(mark) ? integer(BigInt(value.slice(mark.length))) : value;
  try {
    return toGtv(JSON.parse(new TextDecoder().decode(json).replace(STRING_OR_NUMBER, marked), exactly));
  } catch {
    return undefined;
  }
}
