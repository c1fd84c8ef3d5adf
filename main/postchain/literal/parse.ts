import { LatchkeyError } from '../../../shared/errors.ts';
import { visible } from '../../../shared/text.ts';
import { type Gtv, type GtvDict, GtvTooDeepError, integer, MAX_DEPTH, setEntry } from '../gtv/value.ts';

const SPACE = /\s*/y;
const NUMBER = /-?\d[\w.]*/y;
const WORD = /[A-Za-z_]\w*/y;
const WORDS = new Map<string, Gtv>([
  ['null', null],
  ['true', 1],
  ['false', 0],
]);
const ESCAPE = /u[0-9a-fA-F]{4}|[btnfr"'\\]/y;
const ESCAPED: Record<string, string> = { b: '\b', t: '\t', n: '\n', f: '\f', r: '\r' };

export class InvalidLiteralError extends LatchkeyError {
  override name = 'InvalidLiteralError';
  /** The index in the text, from 0. */
  readonly position: number;

  constructor(fault: string, position: number) {
    super(`Not a Rell literal: ${fault} (at character ${position + 1}).`);
    this.position = position;
  }
}

/** Reads one value: `null`, `true`, `12`, `12L`, `"text"`, `x"0A"`, `[1, 2]`, `["key": 1]` or `[:]`. */
export function parseLiteral(text: string): Gtv {
  return new Parser(text).whole();
}

class Parser {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  whole(): Gtv {
    const value = this.#value(0);
    return this.#peek() === undefined ? value : this.#unexpected('the end');
  }

  #value(depth: number): Gtv {
    const first = this.#peek();
    const start = this.#at;
    if (first === '[') return this.#container(depth);
    if (first === '"' || first === "'") return this.#quoted(first);
    const number = this.#match(NUMBER);
    if (number) return this.#number(number, start);
    const word = this.#match(WORD) ?? this.#unexpected('a value');
    const quote = this.#text[this.#at];
    if (word === 'x' && (quote === '"' || quote === "'")) return this.#bytes(quote);
    const named = WORDS.get(word);
    return named === undefined ? this.#fail('text needs quotes, as in "text"', start) : named;
  }

  #number(token: string, start: number): Gtv {
    const [, minus, digits, big] = /^(-?)(\d+|0x[0-9a-fA-F]+)(L?)$/.exec(token) ?? [];
    if (!digits) {
      const fault = token.includes('.')
        ? 'GTV has no fractions, so write a decimal as text'
        : 'a number is malformed';
      this.#fail(fault, start);
    }
    const value = minus ? -BigInt(digits) : BigInt(digits);
    if (big) return value;
    if (BigInt.asIntN(64, value) === value) return integer(value);
    return this.#fail('an integer does not fit 64 bits, so add L to make it a big integer', start);
  }

  #bytes(quote: string): Uint8Array {
    const start = this.#at++;
    const hex = this.#match(/[0-9a-fA-F]*/y) ?? '';
    if (this.#text[this.#at] !== quote) this.#unexpected(`a hex digit or ${quote}`);
    if (hex.length % 2 !== 0) this.#fail('bytes need an even number of hex digits', start);
    this.#at++;
    return new Uint8Array(Buffer.from(hex, 'hex'));
  }

  #quoted(quote: '"' | "'"): string {
    const start = this.#at++;
    const plain = quote === '"' ? /[^"\\]*/y : /[^'\\]*/y;
    let text = this.#match(plain) ?? '';
    while (this.#text[this.#at] === '\\') {
      this.#at++;
      const code =
        this.#match(ESCAPE) ?? this.#fail('an escape is unknown; a backslash is written \\\\', this.#at - 1);
      text +=
        code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPED[code] ?? code);
      text += this.#match(plain);
    }
    if (this.#text[this.#at++] !== quote) this.#fail('this quote is never closed', start);
    return text.isWellFormed() ? text : this.#fail('the text holds half of a surrogate pair', start);
  }

  #container(depth: number): Gtv {
    if (depth >= MAX_DEPTH) throw new GtvTooDeepError();
    this.#at++;
    if (this.#take(':')) return this.#take(']') ? {} : this.#unexpected(']');
    const items: Gtv[] = [];
    let dict: GtvDict | undefined;
    while (!this.#take(']')) {
      const start = this.#at;
      const item = this.#value(depth + 1);
      if (items.length === 0 && this.#take(':')) dict = this.#entry(dict ?? {}, item, start, depth + 1);
      else if (dict) this.#unexpected('a colon');
      else items.push(item);
      if (!this.#take(',') && this.#peek() !== ']') this.#unexpected('a comma or ]');
    }
    return dict ?? items;
  }

  #entry(dict: GtvDict, key: Gtv, start: number, depth: number): GtvDict {
    if (typeof key !== 'string') this.#fail("a dict's key must be text", start);
    if (Object.hasOwn(dict, key)) this.#fail('a dict repeats a key', start);
    setEntry(dict, key, this.#value(depth));
    return dict;
  }

  /** The next character that is not a space. */
  #peek(): string | undefined {
    this.#match(SPACE);
    return this.#text[this.#at];
  }

  #take(character: string): boolean {
    const found = this.#peek() === character;
    if (found) this.#at++;
    return found;
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.#text)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }

  #unexpected(expected: string): never {
    const [found] = this.#text.slice(this.#at, this.#at + 2);
    this.#fail(`expected ${expected}, found ${found ? `'${visible(found)}'` : 'the end'}`, this.#at);
  }

  #fail(fault: string, position: number): never {
    throw new InvalidLiteralError(fault, position);
  }
}
