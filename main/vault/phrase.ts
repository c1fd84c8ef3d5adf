import { entropyToMnemonic, validateMnemonic } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import { Cause, LatchkeyError } from '../../shared/errors.ts';
import type { Random } from './sealing.ts';
import { isWord, nearestWord } from './wordlist.ts';

const LENGTHS = [12, 15, 18, 21, 24];
const CHR_LENGTHS = [12, 24];
export const MAX_PHRASE_TEXT = 10_000;
/** Anything longer is no slip of one word, and may be several of them or another secret. */
const MAX_QUOTED_LETTERS = 10;

const CAPTION = /^[\p{L} ]{0,40}(?:mnemonic|phrase|seed|words)\s*[:=]/u;
const WORD = /\p{L}(?:[\p{L}\p{M}]|\d+(?=\p{L}))*/gu;

export interface Phrase {
  /** In lower case, with one space between. */
  words: string;
  /** The checksum is wrong, and the phrase was taken for chr's key alone. */
  chrOnly: boolean;
}

export interface PhraseOptions {
  /** chr checks no checksum, so a key in use may have come from a phrase that has a wrong one. */
  allowBadChecksum?: boolean | undefined;
}

export class InvalidPhraseError extends LatchkeyError {
  override name = 'InvalidPhraseError';
}

/** `allowBadChecksum` would take this phrase. */
export class PhraseChecksumError extends LatchkeyError {
  override name = Cause.phraseChecksum;

  constructor() {
    super(
      'Each word is valid, but together they fail the checksum: one is wrong or out of order. Check them. ' +
        "If you are sure that chr made a key from exactly these words, you can import them for chr's key alone.",
    );
  }
}

/** 128 bits match the strength of a secp256k1 key, and 12 words are half as many to copy wrongly as 24. */
export function generatePhrase(random: Random): Phrase {
  return { words: entropyToMnemonic(random(16), wordlist), chrOnly: false };
}

export function parsePhrase(typed: string, { allowBadChecksum }: PhraseOptions = {}): Phrase {
  if (typed.length > MAX_PHRASE_TEXT) {
    throw new InvalidPhraseError('That is far too long for a phrase. Enter its 12 or 24 words alone.');
  }
  if (/[0-9a-f]{40}/i.test(typed)) {
    throw new InvalidPhraseError('That looks like a key in hex, not a phrase. Import it as a private key.');
  }
  const list = inNumberedOrder(plain(typed).replace(CAPTION, ''));
  // Text of which most is unknown may be a password, so nothing of it is quoted.
  const unknown = list.filter((word) => !isWord(word));
  if (unknown[0] && unknown.length <= list.length / 2)
    throw wrongWord(unknown[0], list.indexOf(unknown[0]) + 1);
  if (!LENGTHS.includes(list.length)) {
    throw new InvalidPhraseError(
      `A phrase has 12, 15, 18, 21 or 24 words, and this has ${list.length}. Check that each is there once.`,
    );
  }
  if (unknown[0]) {
    throw new InvalidPhraseError('Most of these words are not in the English word list. Check the phrase.');
  }

  const words = list.join(' ');
  if (validateMnemonic(words, wordlist)) return { words, chrOnly: false };
  if (!CHR_LENGTHS.includes(list.length)) {
    throw new InvalidPhraseError('The words fail the checksum: one is wrong or out of order. Check them.');
  }
  if (!allowBadChecksum) throw new PhraseChecksumError();
  return { words, chrOnly: true };
}

export function wordsIn(text: string): string[] {
  return plain(text).match(WORD) ?? [];
}

function plain(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .toLowerCase()
    .trim();
}

/** A card in columns is copied row by row: "1 a 7 g 2 b 8 h". Its numbers give the order. */
function inNumberedOrder(text: string): string[] {
  const words = wordsIn(text);
  const numbers = (text.replace(WORD, ' ').match(/\d+/g) ?? []).map(Number);
  if (numbers.length !== words.length) {
    if (numbers.every((number, i) => number > (numbers[i - 1] ?? -1))) return words;
    throw new InvalidPhraseError(
      `There are ${words.length} words but ${numbers.length} numbers, so their order is unclear. ` +
        'Number every word, or none.',
    );
  }
  const first = numbers.includes(0) ? 0 : 1;
  return words.map((_, i) => {
    const word = words[numbers.indexOf(first + i)];
    if (word) return word;
    throw new InvalidPhraseError(`No word has the number ${first + i}. Add it, or correct the numbering.`);
  });
}

function wrongWord(word: string, position: number): InvalidPhraseError {
  return new InvalidPhraseError(
    word.length > MAX_QUOTED_LETTERS
      ? `Word ${position} is too long to be in the word list. Is a space missing?`
      : `Word ${position}, "${word}", is not in the word list. Did you mean "${nearestWord(word)}"?`,
  );
}
