import { isUtf8 } from 'node:buffer';
import { LatchkeyError } from '../../../shared/errors.ts';
import { Der, Tag } from './tags.ts';
import {
  type Gtv,
  type GtvDict,
  GtvTooDeepError,
  integer,
  MAX_DEPTH,
  MAX_VALUES,
  SMALL_VALUE,
  setEntry,
  TooManyValuesError,
} from './value.ts';

/** `Buffer.readIntBE` reads this many bytes into a `number`. */
const SMALL_INTEGER_BYTES = 6;
const BIG_INTEGER_BYTES_PER_VALUE = 32;

export class InvalidGtvError extends LatchkeyError {
  override name = 'InvalidGtvError';
  readonly offset: number;

  constructor(fault: string, offset: number) {
    super(`Not valid GTV: ${fault} (at byte ${offset}).`);
    this.offset = offset;
  }
}

/** Decodes exactly one value, and only from its canonical encoding: each value has one form. */
export function decodeGtv(bytes: Uint8Array): Gtv {
  return decode(bytes, Infinity);
}

/** The same for what a node sends, which may hold `MAX_VALUES`. */
export function decodeBoundedGtv(bytes: Uint8Array): Gtv {
  return decode(bytes, MAX_VALUES);
}

function decode(bytes: Uint8Array, maxValues: number): Gtv {
  const reader = new Reader(bytes, maxValues);
  const value = reader.value(bytes.length, 0);
  reader.expectEnd(bytes.length);
  return value;
}

class Reader {
  readonly #bytes: Buffer;
  /** The same bytes. A `Buffer`'s slices are views, and these are copies. */
  readonly #plain: Uint8Array;
  #at = 0;
  #valuesLeft: number;

  constructor(bytes: Uint8Array, maxValues: number) {
    this.#valuesLeft = maxValues;
    this.#bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#plain = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  value(limit: number, depth: number): Gtv {
    const tag = this.#byte(limit);
    if (tag < Tag.null || tag > Tag.bigInteger) this.#fail(`unknown tag ${hex(tag)}`, this.#at - 1);
    const end = this.#end(limit);
    const value = this.#content(tag, end, depth);
    this.expectEnd(end);
    return value;
  }

  expectEnd(end: number): void {
    if (this.#at !== end) this.#fail('bytes follow the end of a value');
  }

  #content(tag: number, limit: number, depth: number): Gtv {
    switch (tag) {
      case Tag.null:
        this.expectEnd(this.#open(Der.null, limit));
        return null;
      case Tag.bytes:
        return this.#octets(this.#open(Der.octets, limit));
      case Tag.text:
        return this.#text(this.#open(Der.utf8, limit));
      case Tag.integer: {
        const end = this.#open(Der.integer, limit);
        if (end - this.#at > 8) this.#fail('an integer does not fit 64 bits');
        const value = this.#integer(end);
        return typeof value === 'number' ? value : integer(value);
      }
      case Tag.bigInteger: {
        const end = this.#open(Der.integer, limit);
        // Making one takes several times its size.
        this.#count(Math.floor((end - this.#at) / BIG_INTEGER_BYTES_PER_VALUE));
        return BigInt(this.#integer(end));
      }
      default: {
        if (depth >= MAX_DEPTH) throw new GtvTooDeepError();
        const end = this.#open(Der.sequence, limit);
        return tag === Tag.array ? this.#array(end, depth + 1) : this.#dict(end, depth + 1);
      }
    }
  }

  #array(end: number, depth: number): Gtv[] {
    const items: Gtv[] = [];
    while (this.#at < end) {
      const item = this.value(end, depth);
      this.#count(item === null || typeof item === 'number' ? SMALL_VALUE : 1);
      items.push(item);
    }
    // `push` leaves room for sixteen more, and a copy has none.
    return items.length < 16 ? items.slice() : items;
  }

  #dict(end: number, depth: number): GtvDict {
    const dict: GtvDict = {};
    let previous: string | undefined;
    while (this.#at < end) {
      const pairEnd = this.#open(Der.sequence, end);
      const key = this.#text(this.#open(Der.utf8, pairEnd));
      if (previous !== undefined && key <= previous) {
        this.#fail(key === previous ? 'a dict repeats a key' : "a dict's keys are not sorted");
      }
      this.#count(1);
      setEntry(dict, key, this.value(pairEnd, depth));
      this.expectEnd(pairEnd);
      previous = key;
    }
    return dict;
  }

  #count(values: number): void {
    this.#valuesLeft -= values;
    if (this.#valuesLeft < 0) throw new TooManyValuesError();
  }

  /** A copy, so that a small value does not keep a large reply alive. */
  #octets(end: number): Uint8Array {
    const octets = this.#plain.slice(this.#at, end);
    this.#at = end;
    return octets;
  }

  #text(end: number): string {
    const text = this.#bytes.toString('utf8', this.#at, end);
    // Bad bytes decode to U+FFFD, so only text that holds it needs a second look.
    if (text.includes('\uFFFD') && !isUtf8(this.#bytes.subarray(this.#at, end)))
      this.#fail('text is not UTF-8');
    this.#at = end;
    return text;
  }

  #integer(end: number): number | bigint {
    const start = this.#at;
    const size = end - start;
    if (size === 0) this.#fail('an integer has no bytes');
    const topNineBits = size > 1 ? this.#bytes.readUInt16BE(start) >> 7 : 1;
    if (topNineBits === 0 || topNineBits === 0x1ff) this.#fail('an integer is not in its shortest form');
    this.#at = end;
    if (size <= SMALL_INTEGER_BYTES) return this.#bytes.readIntBE(start, size);
    return BigInt.asIntN(size * 8, BigInt(`0x${this.#bytes.toString('hex', start, end)}`));
  }

  /** Reads an element's header and gives the offset at which the element ends. */
  #open(element: number, limit: number): number {
    const found = this.#byte(limit);
    if (found !== element) this.#fail(`expected element ${hex(element)}, found ${hex(found)}`, this.#at - 1);
    return this.#end(limit);
  }

  #end(limit: number): number {
    let length = this.#byte(limit);
    if (length >= 0x80) {
      const count = length - 0x80;
      if (count === 0) this.#fail('a length is indefinite');
      length = 0;
      for (let i = 0; i < count; i++) length = length * 256 + this.#byte(limit);
      if (length < Math.max(0x80, 256 ** (count - 1))) this.#fail('a length is not in its shortest form');
    }
    if (this.#at + length > limit) this.#fail('the data ends too early', limit);
    return this.#at + length;
  }

  #byte(limit: number): number {
    const byte = this.#at < limit ? this.#bytes[this.#at++] : undefined;
    return byte ?? this.#fail('the data ends too early');
  }

  #fail(fault: string, offset = this.#at): never {
    throw new InvalidGtvError(fault, offset);
  }
}

function hex(byte: number): string {
  return `0x${byte.toString(16).toUpperCase().padStart(2, '0')}`;
}
