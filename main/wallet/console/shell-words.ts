import { stripVTControlCharacters } from 'node:util';
import { LatchkeyError } from '../../../shared/errors.ts';

const MAX_NESTING = 32;

/** At the end of a line, these join it to the next: in a POSIX shell, in cmd and in PowerShell. */
const SPACE = /(?:[ \t\u00a0]|[\\^`][ \t]*(?:\n|$))+/y;
/** Markdown's fence is passed over too. */
const COMMENT = /#.*|```\w*$/my;
const SEPARATOR = /\n|&&|\|\|?|;|&|\d?>+&?|<+(?= )/y;
/** Typographic quotes are what a word processor makes of plain ones. */
const SINGLE_QUOTED = /'[^']*'|‘[^‘’]*’|“[^“”]*”/y;
const DOLLAR_QUOTED = /\$'((?:[^'\\]|\\.)*)'/sy;
const ESCAPED = /\\(.)/sy;
/** `$(`, or a plain bracket around a chr command, as in a subshell and in PowerShell. */
const SUBSTITUTION = /\$\(|\((?=chr\b)/y;
const BACKTICKS = /`((?:\\\n|[^`\n])+)`/y;
const VARIABLE = /\$\{[^{}]*\}|\$[\w@*]+|%[a-z_]\w+%/iy;
/** A manual's `<placeholder>`, or text up to the next character that may mean something. */
const BARE = /<[^<>\n]*>|\([^\s()'"$\\]*\)|[^\s'"\\|;&>)][^\s'"\\|;&>()$`%‘“]*/y;

const C_ESCAPE = /(?:\\x[0-9a-fA-F]{1,2}|\\[0-7]{1,3})+|\\(?:u[0-9a-fA-F]{1,4}|U[0-9a-fA-F]{1,8}|c.|.)/gs;
const C_LETTERS: Record<string, string> = {
  a: '\x07',
  b: '\b',
  e: '\x1B',
  E: '\x1B',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

export class UnreadableLineError extends LatchkeyError {
  override name = 'UnreadableLineError';
}

export interface Word {
  text: string;
  /** With its quotes and backslashes, which a Windows path needs. */
  written: string;
  /** Whether a shell would have put a variable's value or a command's output into it. */
  expands: boolean;
  /** The commands of each `$(…)` in it. */
  inner: Command[][];
}

export type Command = Word[];

/** Splits text into commands and their words as bash does, but expands and runs nothing. */
export function splitCommands(pasted: string): Command[] {
  return new Splitter(stripVTControlCharacters(pasted).replace(/\r\n?|[\0\cZ]/g, '\n')).commands(0);
}

class Splitter {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  /** Up to the end of the text or, within brackets, to the closing one. */
  commands(depth: number): Command[] {
    if (depth > MAX_NESTING) throw new UnreadableLineError('That line nests its commands too deep.');
    const commands: Command[] = [[]];
    while (this.#at < this.#text.length && !(depth > 0 && this.#text[this.#at] === ')')) {
      if (this.#take(SPACE) || this.#take(COMMENT)) continue;
      if (this.#take(SEPARATOR)) commands.push([]);
      else if (!this.#take(/\s/y)) commands.at(-1)?.push(this.#word(depth));
    }
    return commands.filter((words) => words.length > 0);
  }

  #word(depth: number): Word {
    const start = this.#at;
    const word: Word = { text: '', written: '', expands: false, inner: [] };
    for (let piece = this.#piece(word, depth); piece !== undefined; piece = this.#piece(word, depth)) {
      word.text += piece;
    }
    if (this.#at === start) this.#unclosed('quote', start);
    return { ...word, written: this.#text.slice(start, this.#at) };
  }

  #piece(word: Word, depth: number): string | undefined {
    const start = this.#at;
    if (this.#take(/\$?"/y)) return this.#doubleQuoted(word, depth, start);
    const dollarQuoted = this.#take(DOLLAR_QUOTED)?.[1];
    return (
      dollarQuoted?.replace(C_ESCAPE, unescaped) ??
      this.#take(SINGLE_QUOTED)?.[0].slice(1, -1) ??
      this.#take(ESCAPED)?.[1]?.replace('\n', '') ??
      this.#expansion(word, depth) ??
      this.#take(BARE)?.[0] ??
      (depth === 0 ? this.#take(/\)/y)?.[0] : undefined)
    );
  }

  #doubleQuoted(word: Word, depth: number, start: number): string {
    let text = '';
    while (!this.#take(/"/y)) {
      text +=
        this.#take(/\\([$`"\\\n])/y)?.[1]?.replace('\n', '') ??
        (this.#text[this.#at] === '(' ? undefined : this.#expansion(word, depth)) ??
        this.#take(/.[^"\\$`%]*/sy)?.[0] ??
        this.#unclosed('quote', start);
    }
    return text;
  }

  /** Gives it as it is written. */
  #expansion(word: Word, depth: number): string | undefined {
    const start = this.#at;
    const backticked = this.#take(BACKTICKS)?.[1];
    if (backticked) word.inner.push(splitCommands(backticked));
    else if (this.#take(SUBSTITUTION)) {
      word.inner.push(this.commands(depth + 1));
      // Arithmetic, `$((1 + 2))`, leaves a second bracket.
      if (!this.#take(this.#text.startsWith('$((', start) ? /\)\)?/y : /\)/y))
        this.#unclosed('bracket', start);
    } else if (!this.#take(VARIABLE)) return undefined;
    word.expands = true;
    return this.#text.slice(start, this.#at);
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.#text);
    this.#at += found?.[0].length ?? 0;
    return found;
  }

  #unclosed(what: string, at: number): never {
    throw new UnreadableLineError(`The ${what} at character ${at + 1} is never closed.`);
  }
}

/** An escape within `$'…'`. Those by number are bytes, and a run of them is UTF-8. */
function unescaped(written: string): string {
  const [, letter = '', rest = ''] = /^\\(.)(.*)$/s.exec(written) ?? [];
  if (/^\\(?:x.|[0-7])/.test(written)) {
    const numbers = written.split('\\').slice(1);
    return Buffer.from(
      numbers.map((each) => Number(each.startsWith('x') ? `0${each}` : `0o${each}`)),
    ).toString();
  }
  if (letter === 'c' && rest) return String.fromCharCode(rest.charCodeAt(0) & 0x1f);
  if (rest) return Number(`0x${rest}`) > 0x10ffff ? written : String.fromCodePoint(Number(`0x${rest}`));
  return C_LETTERS[letter] ?? (`\\'"?`.includes(letter) ? letter : written);
}
