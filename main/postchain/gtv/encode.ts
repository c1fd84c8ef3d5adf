import { Der, Tag } from './tags.ts';
import { type Gtv, type GtvInput, Int64, sortedKeys, toGtv } from './value.ts';

const SHORT_TEXT = 32;
/** Every writer begins in this one, since making room takes a quarter of an encoding's time. */
const SCRATCH = Buffer.allocUnsafe(2 ** 17);

/** The one canonical DER encoding of a value. */
export function encodeGtv(value: GtvInput): Uint8Array {
  const writer = new Writer();
  writer.value(toGtv(value));
  return new Uint8Array(writer.written());
}

/** Writes from the end towards the start, so that each length is known by the time it is due. Use one at a time. */
export class Writer {
  #buffer = SCRATCH;
  #length = 0;

  /** A view of what was written, valid until the next write of any writer. */
  written(): Uint8Array {
    return this.#buffer.subarray(this.#buffer.length - this.#length);
  }

  byte(byte: number): void {
    const at = this.#reserve(1);
    this.#buffer[at] = byte;
  }

  value(value: Gtv): void {
    const end = this.#length;
    const [tag, element] = this.#content(value);
    this.#header(element, end);
    this.#header(tag, end);
  }

  #content(value: Gtv): [tag: number, element: number] {
    if (value === null) return [Tag.null, Der.null];
    if (typeof value === 'string') {
      this.#text(value);
      return [Tag.text, Der.utf8];
    }
    if (value instanceof Uint8Array) {
      const at = this.#reserve(value.length);
      this.#buffer.set(value, at);
      return [Tag.bytes, Der.octets];
    }
    if (typeof value === 'bigint') {
      this.#integer(value);
      return [Tag.bigInteger, Der.integer];
    }
    if (typeof value === 'number' || value instanceof Int64) {
      if (value instanceof Int64) this.#integer(value.value);
      else this.#safeInteger(value);
      return [Tag.integer, Der.integer];
    }
    if (Array.isArray(value)) {
      for (const item of value.toReversed()) this.value(item);
      return [Tag.array, Der.sequence];
    }
    for (const key of sortedKeys(value).reverse()) this.#pair(key, value[key] ?? null);
    return [Tag.dict, Der.sequence];
  }

  #pair(key: string, item: Gtv): void {
    const pairEnd = this.#length;
    this.value(item);
    const keyEnd = this.#length;
    this.#text(key);
    this.#header(Der.utf8, keyEnd);
    this.#header(Der.sequence, pairEnd);
  }

  #text(text: string): void {
    // A call into Node costs more than copying a short ASCII text does.
    const isCopied = text.length <= SHORT_TEXT && isAscii(text);
    const at = this.#reserve(isCopied ? text.length : Buffer.byteLength(text));
    if (isCopied) for (let i = 0; i < text.length; i++) this.#buffer[at + i] = text.charCodeAt(i);
    else this.#buffer.write(text, at);
  }

  /** The shortest two's complement. */
  #integer(value: bigint): void {
    const magnitude = (value < 0n ? ~value : value).toString(16);
    const signRoom = magnitude.length % 2 === 0 && magnitude >= '8' ? 1 : 0;
    const size = Math.ceil(magnitude.length / 2) + signRoom;
    const digits = value < 0n ? BigInt.asUintN(size * 8, value).toString(16) : magnitude;
    const at = this.#reserve(size);
    this.#buffer.write(digits.padStart(size * 2, '0'), at, 'hex');
  }

  /** The same, without the cost of a `bigint`. */
  #safeInteger(value: number): void {
    let rest = value;
    for (; rest < -0x80 || rest >= 0x80; rest = Math.floor(rest / 0x100)) this.byte(rest & 0xff);
    this.byte(rest & 0xff);
  }

  /** Puts a tag and a length before all that was written since `end`. */
  #header(tag: number, end: number): void {
    const length = this.#length - end;
    if (length < 0x80) {
      this.byte(length);
    } else {
      let count = 0;
      for (let rest = length; rest > 0; rest >>>= 8, count++) this.byte(rest & 0xff);
      this.byte(0x80 + count);
    }
    this.byte(tag);
  }

  /** Makes room at the front, perhaps in a new buffer, and gives its offset. */
  #reserve(size: number): number {
    if (this.#length + size > this.#buffer.length) {
      const larger = Buffer.allocUnsafe((this.#length + size) * 2);
      larger.set(this.written(), larger.length - this.#length);
      this.#buffer = larger;
    }
    this.#length += size;
    return this.#buffer.length - this.#length;
  }
}

function isAscii(text: string): boolean {
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) >= 0x80) return false;
  return true;
}
