import { wordlist as english } from '@scure/bip39/wordlists/english.js';
import { LatchkeyError } from '../../shared/errors.ts';

/** In the Latin lists, words differ within their first four letters, and steel plates hold no more. */
const ABBREVIATION = /^[a-z]{4,}$/;

const OTHER_LISTS = {
  Spanish: () => import('@scure/bip39/wordlists/spanish.js'),
  French: () => import('@scure/bip39/wordlists/french.js'),
  Italian: () => import('@scure/bip39/wordlists/italian.js'),
  Portuguese: () => import('@scure/bip39/wordlists/portuguese.js'),
  Czech: () => import('@scure/bip39/wordlists/czech.js'),
  Japanese: () => import('@scure/bip39/wordlists/japanese.js'),
  Korean: () => import('@scure/bip39/wordlists/korean.js'),
  'Simplified Chinese': () => import('@scure/bip39/wordlists/simplified-chinese.js'),
  'Traditional Chinese': () => import('@scure/bip39/wordlists/traditional-chinese.js'),
};

/** BIP-39 lets Spanish and French be typed without accents. Japanese voicing marks lie outside this range. */
const withoutAccents = (word: string) => word.replace(/[\u0300-\u036f]/g, '');

/** One of BIP-39's lists. Its words, and those that it is asked about, are in lower case and NFKD. */
export class Wordlist {
  readonly language: string;
  readonly words: string[];
  readonly #byLetters: Map<string, string>;

  constructor(language: string, words: string[]) {
    this.language = language;
    this.words = words;
    this.#byLetters = new Map(words.map((word) => [withoutAccents(word), word]));
  }

  /** The word that was meant, if it is whole or has at least its first four letters. */
  find(typed: string): string | undefined {
    const letters = withoutAccents(typed);
    const whole = this.#byLetters.get(letters);
    if (whole || !ABBREVIATION.test(letters)) return whole;
    for (const [each, word] of this.#byLetters) if (each.startsWith(letters)) return word;
    return undefined;
  }

  nearest(typed: string): string {
    // Among words that are equally far, a slip late in the word is the likelier.
    const score = (word: string) => editDistance(typed, word) - sharedStart(typed, word) / 10;
    const scores = this.words.map(score);
    return this.words[scores.indexOf(Math.min(...scores))] ?? typed;
  }
}

export const ENGLISH = new Wordlist('English', english);

/** Reads with the English list, and loads the others only if that fails. */
export async function withWordlists<Result>(read: (wordlists: Wordlist[]) => Result): Promise<Result> {
  try {
    return read([ENGLISH]);
  } catch (error) {
    if (!(error instanceof LatchkeyError)) throw error;
    const others = Object.entries(OTHER_LISTS).map(
      async ([language, load]) => new Wordlist(language, (await load()).wordlist),
    );
    return read([ENGLISH, ...(await Promise.all(others))]);
  }
}

function sharedStart(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Letters added, dropped, changed, or swapped with a neighbour. */
export function editDistance(a: string, b: string): number {
  const rows: number[][] = [];
  const at = (i: number, j: number) => (i === 0 || j === 0 ? i + j : (rows[i - 1]?.[j - 1] ?? 0));
  for (let i = 1; i <= a.length; i++) {
    const row: number[] = [];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const changed = at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(
        Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, changed, swapped ? at(i - 2, j - 2) + 1 : changed),
      );
    }
  }
  return at(a.length, b.length);
}
