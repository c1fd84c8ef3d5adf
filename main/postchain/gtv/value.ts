import { LatchkeyError } from '../../../shared/errors.ts';

export const MAX_DEPTH = 256;

/**
 * For what a node sends. Four bytes there can take two hundred in memory, so a limit on size is not enough. A page of
 * FT4 history has 2,000.
 */
export const MAX_VALUES = 500_000;
/** What a null or a `number` in an array counts for. It takes little memory, and older nodes send bytes that way. */
export const SMALL_VALUE = 1 / 4;

/**
 * A decoded value. GTV has two integer types, which differ in bytes and in hash: `number` and `Int64`
 * are its 64-bit integer, and `bigint` is its big integer.
 */
export type Gtv = null | Uint8Array | string | number | Int64 | bigint | Gtv[] | GtvDict;
export type GtvDict = { [key: string]: Gtv };

/** What can be encoded: any `Gtv`, a boolean (as 0 or 1), a `Map`, or a value that converts itself. */
export type GtvInput =
  | null
  | Uint8Array
  | string
  | number
  | Int64
  | bigint
  | boolean
  | readonly GtvInput[]
  | { readonly [key: string]: GtvInput }
  | ReadonlyMap<string, GtvInput>
  | { toGtv(): GtvInput };

export class InvalidGtvValueError extends LatchkeyError {
  override name = 'InvalidGtvValueError';
}

export class GtvTooDeepError extends LatchkeyError {
  override name = 'GtvTooDeepError';

  constructor() {
    super(`The value is nested more than ${MAX_DEPTH} levels deep.`);
  }
}

export class TooManyValuesError extends LatchkeyError {
  override name = 'TooManyValuesError';

  constructor() {
    super(`It holds more than ${MAX_VALUES} values.`);
  }
}

/** A 64-bit integer too large for a `number` to hold exactly. */
export class Int64 {
  readonly value: bigint;

  constructor(value: bigint) {
    if (BigInt.asIntN(64, value) !== value) {
      throw new InvalidGtvValueError(`${value} does not fit a 64-bit integer. Use a big integer.`);
    }
    this.value = value;
  }

  toString(): string {
    return this.value.toString();
  }
}

/** The 64-bit integer with this value, in the form that decoding gives. */
export function integer(value: bigint): number | Int64 {
  return Number.isSafeInteger(Number(value)) ? Number(value) : new Int64(value);
}

export function isDict(value: Gtv | undefined): value is GtvDict {
  return typeof value === 'object' && value !== null && isPlain(value);
}

function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** A dict's keys in the node's order, by UTF-16 code unit. An object alone would put "9" before "10". */
export function sortedKeys(dict: GtvDict): string[] {
  const keys = Object.keys(dict);
  // What was decoded is mostly in order already, and seeing that is much quicker than a sort.
  return keys.every((key, i) => i === 0 || (keys[i - 1] ?? '') < key) ? keys : keys.sort();
}

export function sortedEntries(dict: GtvDict): [string, Gtv][] {
  return sortedKeys(dict).map((key) => [key, dict[key] ?? null]);
}

/** Checks an input and reduces it to the plain form. */
export function toGtv(input: GtvInput): Gtv {
  return reduce(input, 0);
}

function reduce(input: unknown, depth: number): Gtv {
  if (input === null || typeof input === 'bigint' || input instanceof Uint8Array) return input;
  if (typeof input === 'boolean') return Number(input);
  if (typeof input === 'string') return wellFormed(input);
  if (typeof input === 'number') return whole(input);
  if (typeof input !== 'object')
    throw new InvalidGtvValueError(`GTV cannot hold a value of type ${typeof input}.`);
  if (input instanceof Int64) return integer(input.value);

  if (depth >= MAX_DEPTH) throw new GtvTooDeepError();
  if (Array.isArray(input)) return [...input].map((item) => reduce(item, depth + 1));
  if ('toGtv' in input && typeof input.toGtv === 'function') return reduce(input.toGtv(), depth + 1);
  if (!(input instanceof Map || isPlain(input))) {
    throw new InvalidGtvValueError(`GTV cannot hold a ${input.constructor.name}. Give it a toGtv() method.`);
  }
  const dict: GtvDict = {};
  for (const [key, item] of input instanceof Map ? input : Object.entries(input)) {
    if (typeof key !== 'string') throw new InvalidGtvValueError("A dict's keys must be text.");
    setEntry(dict, wellFormed(key), reduce(item, depth + 1));
  }
  return dict;
}

/** V8 keeps keys like "1000" in an array of that length, unless the object has ever had one as high as this. */
const SPARSE_INDEX = 2 ** 31;

/** Plain assignment would take the key `__proto__` for the object's prototype. */
export function setEntry(dict: GtvDict, key: string, value: Gtv): void {
  if (key.charCodeAt(0) <= '9'.charCodeAt(0) && !(SPARSE_INDEX in dict)) {
    dict[SPARSE_INDEX] = null;
    delete dict[SPARSE_INDEX];
  }
  if (key !== '__proto__') dict[key] = value;
  else Object.defineProperty(dict, key, { value, enumerable: true, writable: true, configurable: true });
}

export function wellFormed(text: string): string {
  if (text.isWellFormed()) return text;
  throw new InvalidGtvValueError('The text holds half of a surrogate pair, which UTF-8 cannot carry.');
}

function whole(value: number): number {
  if (Number.isSafeInteger(value)) return value + 0;
  throw new InvalidGtvValueError(
    Number.isInteger(value)
      ? `${value} is too large for a number to hold exactly. Use Int64, or a bigint for a big integer.`
      : `GTV has no fractions, so it cannot hold ${value}. Send a decimal as text.`,
  );
}
