import { randomBytes } from 'node:crypto';
import { toHex } from '../../../shared/bytes.ts';
import {
  type Gtv,
  GtvTooDeepError,
  InvalidGtvValueError,
  integer,
  isDict,
  MAX_DEPTH,
  SMALL_VALUE,
  sortedEntries,
  toGtv,
  wellFormed,
} from './value.ts';

/** Lower than for GTV, since the whole reply is held as text too while its values are made. */
export const MAX_JSON_VALUES = 300_000;

const LONG_INTEGER = /^-?\d{16,19}$/;
const LONG_INTEGER_DIGITS = 16;

const [QUOTE, BACKSLASH, COLON] = Buffer.from('"\\:');
/** By byte, whether it is one of these. */
const tableOf = (bytes: RegExp) =>
  Array.from({ length: 256 }, (_, byte) => bytes.test(String.fromCharCode(byte)));
const WORD = tableOf(/[\w.+-]/);
const OPENINGS = tableOf(/[[{]/);
const SEPARATORS = tableOf(/[\s,\]}]/);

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
  const mark = randomBytes(9).toString('base64');
  try {
    return restored(JSON.parse(new TextDecoder().decode(withLongIntegersQuoted(json, mark))), mark, 0);
  } catch {
    return undefined;
  }
}

/** Counts as the GTV decoder does, before anything is built. */
export function hasTooManyValues(json: Uint8Array): boolean {
  // The outermost value is in no array or dict.
  let count = -1;
  let isOfEntry = false;
  for (let at = 0, end = 0; at < json.length && count <= MAX_JSON_VALUES; at = end) {
    end = endOfToken(json, at);
    const first = json[at] ?? 0;
    if (first === COLON) isOfEntry = true;
    else if (!SEPARATORS[first]) {
      const isSmall = first !== QUOTE && !OPENINGS[first] && end - at < LONG_INTEGER_DIGITS;
      // An entry was counted at its key.
      if (!isOfEntry) count += isSmall ? SMALL_VALUE : 1;
      isOfEntry = false;
    }
  }
  return count > MAX_JSON_VALUES;
}

/** Of a text, a number or a word; anything else is one byte. A regular expression overflows its stack on a long text. */
function endOfToken(json: Uint8Array, start: number): number {
  let at = start;
  if (json[at] === QUOTE) {
    for (at++; at < json.length && json[at] !== QUOTE; at++) if (json[at] === BACKSLASH) at++;
  } else {
    while (WORD[json[at] ?? 0] && WORD[json[at + 1] ?? 0]) at++;
  }
  return at + 1;
}

function withLongIntegersQuoted(json: Uint8Array, mark: string): Uint8Array {
  const source = Buffer.from(json.buffer, json.byteOffset, json.length);
  const starts: number[] = [];
  for (let at = 0, end = 0; at < json.length; at = end) {
    end = endOfToken(json, at);
    const mayBeLong = end - at >= LONG_INTEGER_DIGITS && json[at] !== QUOTE;
    if (mayBeLong && LONG_INTEGER.test(source.toString('latin1', at, end))) starts.push(at);
  }
  if (starts.length === 0) return json;
  const quoted = Buffer.alloc(json.length + starts.length * (mark.length + 2));
  let [read, written] = [0, 0];
  for (const start of starts) {
    written += source.copy(quoted, written, read, start);
    read = endOfToken(json, start);
    written += quoted.write(`"${mark}${source.toString('latin1', start, read)}"`, written);
  }
  source.copy(quoted, written, read);
  return quoted;
}

/** Works in place: a reviver or a copy would take as much memory again. */
function restored(value: Gtv, mark: string, depth: number): Gtv {
  if (typeof value === 'string' && value.startsWith(mark)) return integer(BigInt(value.slice(mark.length)));
  if (!Array.isArray(value) && !isDict(value)) return toGtv(value);
  if (depth >= MAX_DEPTH) throw new GtvTooDeepError();
  if (Array.isArray(value)) {
    for (const [index, item] of value.entries()) value[index] = restored(item, mark, depth + 1);
  } else {
    for (const key in value) value[wellFormed(key)] = restored(value[key] ?? null, mark, depth + 1);
  }
  return value;
}
