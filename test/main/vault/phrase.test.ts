import { describe, expect, test } from 'vitest';
import {
  generatePhrase,
  InvalidPhraseError,
  PhraseChecksumError,
  parsePhrase,
} from '../../../main/vault/phrase.ts';
import { ABANDON, BAD_CHECKSUM, CHR, LEGAL } from '../../support/phrases.ts';

const words = LEGAL.split(' ');
const numbered = (format, between) => words.map((word, i) => format(i + 1, word)).join(between);
const inColumns = [0, 1, 2, 3, 4, 5]
  .map((i) => `${i + 1}. ${words[i]}\t${i + 7}. ${words[i + 6]}`)
  .join('\n');

test.each([
  [0x00, ABANDON],
  [0x7f, LEGAL],
  [0xff, `${'zoo '.repeat(11)}wrong`],
])("a new phrase from bytes of %i is BIP-39's vector", (byte, expected) => {
  expect(generatePhrase((length) => new Uint8Array(length).fill(byte)).words).toBe(expected);
});

test.each([
  ['in capitals', LEGAL.toUpperCase()],
  ["with a phone's capital and full stop", `L${LEGAL.slice(1)}.`],
  ['with stray spaces', `  ${words.join(' \t ')}\u00A0`],
  ['one word a line', `${words.join('\r\n')}\r\n`],
  ['with commas', words.join(', ')],
  ['as a JSON list', JSON.stringify(words)],
  ['numbered', numbered((n, word) => `${n}. ${word}`, '\n')],
  ['numbered without spaces', numbered((n, word) => `${n})${word}`, ' ')],
  ['numbered with leading zeros', numbered((n, word) => `${String(n).padStart(2, '0')}: ${word}`, ' ')],
  ['numbered from 0', numbered((n, word) => `${n - 1} ${word}`, ' ')],
  ['with each number on a line of its own', numbered((n, word) => `${n}.\n${word}`, '\n')],
  ['in numbered columns', inColumns],
  ['in numbered rows', `1. ${words.slice(0, 6).join(' ')}\n2. ${words.slice(6).join(' ')}`],
  ['after a caption', `My recovery phrase: ${LEGAL}`],
  [
    'with a byte order mark and invisible characters',
    `\uFEFF${LEGAL.replace('winner', 'win\u00ADner\u200B')}`,
  ],
  ['in full-width letters', LEGAL.replace('wave', 'ｗａｖｅ')],
])('a phrase is taken %s', (_, typed) => {
  expect(parsePhrase(typed)).toEqual({ words: LEGAL, chrOnly: false });
});

describe('a wrong word', () => {
  test.each([
    ['sausge', 'sausage'],
    ['suasage', 'sausage'],
    ['saussage', 'sausage'],
    ['saus', 'sausage'],
    ['sau5age', 'sausage'],
    ['armour', 'armor'],
  ])('such as "%s" is named with its place and its nearest match', (typo, nearest) => {
    expect(() => parsePhrase(LEGAL.replace('sausage', typo))).toThrow(
      `Word 6, "${typo}", is not in the word list. Did you mean "${nearest}"?`,
    );
  });

  test('has the number that it has on the card', () => {
    expect(() => parsePhrase(inColumns.replace('worth', 'wroth'))).toThrow('Word 7, "wroth"');
  });

  test('that is two words run together is not quoted', () => {
    expect(() => parsePhrase(LEGAL.replace('sausage ', 'sausage'))).toThrow(
      /^Word 6 is too long to be in the word list. Is a space missing\?$/,
    );
  });
});

test.each([
  ['nothing', '', /this has 0/],
  ['a word too few', words.slice(1).join(' '), /this has 11/],
  ['a word too many', `${LEGAL} zoo`, /this has 13/],
  ['a private key', CHR.privateKey, /key in hex/],
  ['a phrase in another language', `${'ábaco '.repeat(11)}abierto`, /not in the English word list/],
  ['a number used twice', inColumns.replace('8.', '7.'), /No word has the number 8/],
  ['columns that lack a number', inColumns.replace('8.', ''), /12 words but 11 numbers/],
  ['a whole document', 'word '.repeat(5000), /far too long/],
])('%s is refused with the reason', (_, typed, reason) => {
  expect(() => parsePhrase(typed)).toThrow(InvalidPhraseError);
  expect(() => parsePhrase(typed)).toThrow(reason);
});

describe('a wrong checksum', () => {
  test('is refused, unless the phrase is wanted for the key of chr alone', () => {
    const words = BAD_CHECKSUM;
    expect(() => parsePhrase(words)).toThrow(PhraseChecksumError);
    expect(parsePhrase(words, { allowBadChecksum: true })).toEqual({ words, chrOnly: true });
  });

  test('is always refused at a length that chr does not take', () => {
    expect(() => parsePhrase('abandon '.repeat(15), { allowBadChecksum: true })).toThrow(InvalidPhraseError);
  });
});
