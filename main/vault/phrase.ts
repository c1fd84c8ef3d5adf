import { entropyToMnemonic, validateMnemonic } from '@scure/bip39';
import { Cause, LatchkeyError } from '../../shared/errors.ts';
import type { Random } from './sealing.ts';
import { ENGLISH, type Wordlist } from './wordlist.ts';

const LENGTHS = [12, 15, 18, 21, 24];
const CHR_LENGTHS = [12, 24];
export const MAX_PHRASE_TEXT = 10_000;
/** Anything longer is no slip of one word, and may be several of them or another secret. */
const MAX_QUOTED_LETTERS = 10;

const CAPTION = /^[\p{L}\d ()-]{0,40}(?:mnemonic|phrase|seed|words)\)?\s*[:=]/iu;
/** All that a caption can say without holding something of its writer's own. */
const CAPTION_WORDS =
  /\b(?:(?:12|15|18|21|24)[ -]words?|bip-?39|my|the|your|our|this|these|it|keep|safe|private|do|not|never|share|here|is|are|secret|recovery|backup|wallet|account|key|main|test|old|new|generated|mnemonic|(?:seed)?phrase|seed|words?|chr|chromia|latchkey|metamask|ledger|trezor)\b|[\s():=.,*-]/gi;
/** Each Chinese character is a word, with or without spaces between. */
const WORD = /\p{sc=Han}|\p{L}(?:[\p{L}\p{M}]|\d+(?=\p{L}))*/gu;
/** What ends a sentence, a quotation, a list or a table's row. */
const CLOSING = /^[\s.,;"'”’»`|)\]。、」]*$/;

export interface Phrase {
  /** As BIP-39 hashes them: whole, in lower case and NFKD, with one space between. */
  words: string;
  /** The checksum is wrong, and the phrase was taken for chr's key alone. */
  chrOnly: boolean;
  bip39Passphrase?: string;
}

export interface PhraseOptions {
  /** chr checks no checksum, so a key in use may have come from a phrase that has a wrong one. */
  allowBadChecksum?: boolean | undefined;
  /** Empty if the user has said that there is none, and undefined if they have not been asked. */
  bip39Passphrase?: string | undefined;
  wordlists?: Wordlist[];
}

export class InvalidPhraseError extends LatchkeyError {
  override name = 'InvalidPhraseError';
}

/** Any passphrase opens a wallet, and so does none, so only the user can tell. `bip39Passphrase` answers. */
export class PossiblePassphraseError extends InvalidPhraseError {
  override name = Cause.possiblePassphrase;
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
  return { words: entropyToMnemonic(random(16), ENGLISH.words), chrOnly: false };
}

export function parsePhrase(typed: string, options: PhraseOptions = {}): Phrase {
  const { allowBadChecksum, bip39Passphrase, wordlists = [ENGLISH] } = options;
  if (typed.length > MAX_PHRASE_TEXT) {
    throw new InvalidPhraseError('That is far too long for a phrase. Enter its 12 or 24 words alone.');
  }
  if (/[0-9a-f]{40}/i.test(typed)) {
    throw new InvalidPhraseError('That looks like a key in hex, not a phrase. Import it as a private key.');
  }
  const list = inNumberedOrder(withoutExtra(plain(typed).replace(CAPTION, ''), wordlists, bip39Passphrase));
  const [reading, other] = validReadings(list, wordlists);
  if (reading && other) {
    throw new InvalidPhraseError(
      `These letters make a phrase in ${reading.list.language} and another in ${other.list.language}. Write the words in full.`,
    );
  }
  const [caption = ''] = CAPTION.exec(plain(typed)) ?? [];
  if (reading && bip39Passphrase === undefined && !isPlainCaption(caption)) {
    throw new PossiblePassphraseError(
      'Something stands before the words. Is it a BIP-39 passphrase? With it the words open one wallet, and without it another.',
    );
  }
  if (reading) return { words: reading.words, chrOnly: false, ...(bip39Passphrase && { bip39Passphrase }) };

  assertListed(list, wordlists);
  // chr hashes the text as it is typed, and knows neither other lists nor passphrases.
  const suitsChr = CHR_LENGTHS.includes(list.length) && list.every((word) => ENGLISH.find(word) === word);
  if (!suitsChr || bip39Passphrase) {
    throw new InvalidPhraseError('The words fail the checksum: one is wrong or out of order. Check them.');
  }
  if (!allowBadChecksum) throw new PhraseChecksumError();
  return { words: list.join(' '), chrOnly: true };
}

export function isPlainCaption(text: string): boolean {
  return text.replace(CAPTION_WORDS, '') === '';
}

export function wordsIn(text: string): string[] {
  return plain(text).toLowerCase().match(WORD) ?? [];
}

function plain(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{Cf}/gu, '')
    .trim();
}

/** The different phrases that these words make. Words that are whole in one list are not read as short for another's. */
function validReadings(typed: string[], wordlists: Wordlist[]): { words: string; list: Wordlist }[] {
  const readings = wordlists.flatMap((list) => {
    const words = typed.map((word) => list.find(word) ?? '?').join(' ');
    return validateMnemonic(words, list.words) ? [{ words, list }] : [];
  });
  const exact = readings.find(({ words }) => words === typed.join(' '));
  return exact ? [exact] : readings;
}

/** What follows a valid phrase is left out only once the user has said what it is. */
function withoutExtra(text: string, wordlists: Wordlist[], bip39Passphrase: string | undefined): string {
  const ends = [...text.matchAll(WORD)].map((word) => word.index + word[0].length);
  const length = LENGTHS.findLast((each) => each <= ends.length && endsPhrase(each));
  if (!length) return text;
  const [phrase, extra] = [text.slice(0, ends[length - 1]), text.slice(ends[length - 1])];
  const isLastWordsNumber = ends.length === length && numbersIn(text).length === length;
  if (CLOSING.test(isLastWordsNumber ? extra.replace(/^\W*\d+/, '') : extra)) return text;
  if (bip39Passphrase === undefined) {
    throw new PossiblePassphraseError(
      `The first ${length} words are a whole phrase, and more follows. Is the last item a BIP-39 passphrase? ` +
        'With it the words open one wallet, and without it another.',
    );
  }
  if (bip39Passphrase === '' || isLastItem(plain(bip39Passphrase), extra)) return phrase;
  throw new PossiblePassphraseError(
    'What follows the phrase is not the BIP-39 passphrase that you entered. Capitals count: check both.',
  );

  /** One time in 16, the start of a longer phrase with a slip in it passes the checksum too. */
  function endsPhrase(count: number): boolean {
    const [start, rest] = [text.slice(0, ends[count - 1]), wordsIn(text.slice(ends[count - 1]))];
    const [reading] = validReadings(byNumbers(start) ?? wordsIn(start), wordlists);
    if (!reading) return false;
    return rest.length <= 1 || rest.filter((word) => reading.list.find(word)).length <= rest.length / 2;
  }
}

/** Whole, though perhaps after a label or in quotes. */
function isLastItem(item: string, text: string): boolean {
  const at = text.lastIndexOf(item);
  return (
    at !== -1 && /(?:^|[\s:=,"'“‘«`])$/.test(text.slice(0, at)) && CLOSING.test(text.slice(at + item.length))
  );
}

const numbersIn = (text: string) => (text.replace(WORD, ' ').match(/\d+/g) ?? []).map(Number);

/** A card in columns is copied row by row: "1 a 7 g 2 b 8 h". A word whose number is missing comes as "". */
function byNumbers(text: string): string[] | undefined {
  const [words, numbers] = [wordsIn(text), numbersIn(text)];
  const first = numbers.includes(0) ? 0 : 1;
  return numbers.length === words.length
    ? words.map((_, i) => words[numbers.indexOf(first + i)] ?? '')
    : undefined;
}

function inNumberedOrder(text: string): string[] {
  const [words, numbers, ordered] = [wordsIn(text), numbersIn(text), byNumbers(text)];
  if (ordered) {
    if (!ordered.includes('')) return ordered;
    const missing = ordered.indexOf('') + (numbers.includes(0) ? 0 : 1);
    throw new InvalidPhraseError(`No word has the number ${missing}. Add it, or correct the numbering.`);
  }
  // A number may be a row's, or that of the word after it. No other is passed over.
  const counts = text
    .split(WORD)
    .every((gap, i) => numbersIn(gap).every((n) => i < words.length && n <= i + 1));
  if (counts && numbers.every((number, i) => number > (numbers[i - 1] ?? -1))) return words;
  throw new InvalidPhraseError(
    numbers.length === 1
      ? 'A number stands beside the words. If it is a BIP-39 passphrase, enter it in that field. If not, delete it.'
      : `There are ${words.length} words but ${numbers.length} numbers, so their order is unclear. Number every word, or none.`,
  );
}

/** Names the fault by the list that has most of the words. */
function assertListed(typed: string[], wordlists: Wordlist[]): void {
  const unknownIn = (list: Wordlist) => typed.filter((word) => !list.find(word));
  const list = wordlists.reduce((best, each) =>
    unknownIn(each).length < unknownIn(best).length ? each : best,
  );
  const unknown = unknownIn(list);
  // Text of which most is unknown may be a password, so nothing of it is quoted.
  if (unknown[0] && unknown.length <= typed.length / 2) {
    throw wrongWord(unknown[0], typed.indexOf(unknown[0]) + 1, list);
  }
  if (!LENGTHS.includes(typed.length)) {
    throw new InvalidPhraseError(
      `A phrase has 12, 15, 18, 21 or 24 words, and this has ${typed.length}. Check that each is there once.`,
    );
  }
  if (unknown[0]) {
    throw new InvalidPhraseError('Most of these words are in no BIP-39 word list. Check the phrase.');
  }
}

function wrongWord(word: string, position: number, list: Wordlist): InvalidPhraseError {
  const [shown, nearest] = [word.normalize(), list.nearest(word).normalize()];
  const where = list === ENGLISH ? 'the word list' : `the ${list.language} word list`;
  return new InvalidPhraseError(
    shown.length > MAX_QUOTED_LETTERS
      ? `Word ${position} is too long to be in ${where}. Is a space missing?`
      : `Word ${position}, "${shown}", is not in ${where}. Did you mean "${nearest}"?`,
  );
}
