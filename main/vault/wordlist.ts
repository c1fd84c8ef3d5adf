import { wordlist } from '@scure/bip39/wordlists/english.js';

const WORDS = new Set(wordlist);
/** BIP-39 words differ within their first four letters, and steel backups hold no more. */
const UNIQUE_PREFIX_LENGTH = 4;

export const isWord = (word: string) => WORDS.has(word);

export function nearestWord(typed: string): string {
  const completed = typed.length >= UNIQUE_PREFIX_LENGTH && wordlist.find((word) => word.startsWith(typed));
  if (completed) return completed;
  // Among words that are equally far, a slip late in the word is the likelier.
  const score = (word: string) => editDistance(typed, word) - sharedStart(typed, word) / 10;
  const scores = wordlist.map(score);
  return wordlist[scores.indexOf(Math.min(...scores))] ?? typed;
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
