import { LangEn, wordlists as listsOfEthers, Mnemonic } from 'ethers';
import { describe, expect, test } from 'vitest';
import {
  generatePhrase,
  InvalidPhraseError,
  PhraseChecksumError,
  PossiblePassphraseError,
  parsePhrase,
} from '../../../main/vault/phrase.ts';
import { withWordlists } from '../../../main/vault/wordlist.ts';
import { ABANDON, ARCTIC, BAD_CHECKSUM, CHR, LEGAL } from '../../support/phrases.ts';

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
  ['with each number after its word', numbered((n, word) => `${word} (${n})`, ' ')],
  ['after a caption with a number', `Seed phrase (12 words): ${LEGAL}`],
  ['by its first four letters', words.map((word) => word.slice(0, 4).toUpperCase()).join(' ')],
  ['with some words cut short', LEGAL.replace('sausage', 'sausa').replace('winner', 'winn')],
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
  ['a word too many', `zoo ${LEGAL}`, /this has 13/],
  ['a private key', CHR.privateKey, /key in hex/],
  ['words of no list', 'zwölf '.repeat(12), /in no BIP-39 word list/],
  ['a number before the words', `4711 ${LEGAL}`, /If it is a BIP-39 passphrase/],
  ['a number among the words', LEGAL.replace('wave', 'wave 4711'), /If it is a BIP-39 passphrase/],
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

  test('is always refused where chr would have hashed other text', () => {
    const short = BAD_CHECKSUM.replaceAll('abandon', 'aban');
    expect(() => parsePhrase(short, { allowBadChecksum: true })).toThrow(/^The words fail the checksum/);
  });

  test('is always refused at a length that chr does not take', () => {
    expect(() => parsePhrase('abandon '.repeat(15), { allowBadChecksum: true })).toThrow(InvalidPhraseError);
  });
});

test('the letters of a steel plate give the whole words, for every word of the list', () => {
  const plate = 'arct live gadg disp exce mand snif autu peop diso affa horn';
  expect(parsePhrase(plate).words).toBe(ARCTIC);
  for (let index = 0; index < 2048; index++) {
    const { phrase } = Mnemonic.fromEntropy(
      Buffer.from((index << 5).toString(16).padStart(4, '0').padEnd(32, '0'), 'hex'),
    );
    expect(phrase.split(' ')[0]).toBe(LangEn.wordlist().getWord(index));
    expect(parsePhrase(phrase.replace(/(\w{4})\w+/g, '$1')).words).toBe(phrase);
  }
});

describe.each([
  ['digits', `${ARCTIC} 4711`, '4711'],
  ['letters and digits', `${ARCTIC} Blau7Haus`, 'Blau7Haus'],
  ['a word of the list', `${ARCTIC} zoo`, 'zoo'],
  ['a small number', `${ARCTIC} 7`, '7'],
  ['digits with no space before them', `${ARCTIC}4711`, '4711'],
  ['signs', `${ARCTIC} !@#$`, '!@#$'],
  [
    'signs, after numbered words',
    `${ARCTIC.split(' ')
      .map((word, i) => `${i + 1}. ${word}`)
      .join(' ')} !@#$`,
    '!@#$',
  ],
  ['an emoji', `${ARCTIC} 🔑`, '🔑'],
  ['several words', `${ARCTIC}\nmein blaues Häuschen`, 'mein blaues Häuschen'],
  ['a labelled line', `${ARCTIC}\r\nPassphrase: Blau 7`, 'Blau 7'],
  [
    'a thirteenth row',
    [...ARCTIC.split(' '), '4711'].map((word, i) => `${i + 1}. ${word}`).join('\n'),
    '4711',
  ],
  ['digits, after four-letter words', `${ARCTIC.replace(/(\w{4})\w+/g, '$1')} 4711`, '4711'],
])('a phrase followed by %s', (_, typed, bip39Passphrase) => {
  test('brings a question that quotes nothing', () => {
    const ask = () => parsePhrase(typed, { allowBadChecksum: true });
    expect(ask).toThrow(PossiblePassphraseError);
    expect(ask).toThrow(
      /^The first 12 words are a whole phrase, and more follows. Is the last item a BIP-39 passphrase\?/,
    );
  });

  test('is taken with either answer, and not with another passphrase', () => {
    expect(parsePhrase(typed, { bip39Passphrase })).toEqual({
      words: ARCTIC,
      chrOnly: false,
      bip39Passphrase,
    });
    expect(parsePhrase(typed, { bip39Passphrase: '' })).toEqual({ words: ARCTIC, chrOnly: false });
    expect(() => parsePhrase(typed, { bip39Passphrase: 'blau7haus' })).toThrow(
      /is not the BIP-39 passphrase/,
    );
  });
});

test.each(['PIN 4711 seed: ', 'Blau7Haus phrase = ', 'tulip words:\n', '12 seed: '])(
  '%j before a phrase brings a question that quotes nothing, and either answer is taken',
  (before) => {
    const typed = before + ARCTIC;
    expect(() => parsePhrase(typed)).toThrow(PossiblePassphraseError);
    expect(() => parsePhrase(typed)).toThrow(/^Something stands before the words/);
    expect(parsePhrase(typed, { bip39Passphrase: '' })).toEqual({ words: ARCTIC, chrOnly: false });
    expect(parsePhrase(typed, { bip39Passphrase: '4711' }).bip39Passphrase).toBe('4711');
  },
);

test.each(['471', '711', ' '])('%j does not pass for the 4711 that follows a phrase', (bip39Passphrase) => {
  expect(() => parsePhrase(`${ARCTIC} 4711`, { bip39Passphrase })).toThrow(/is not the BIP-39 passphrase/);
});

test('a longer phrase whose first half is valid is not taken for a phrase and a passphrase', () => {
  expect(() => parsePhrase(`${ABANDON} ${LEGAL.replace('wave', 'wvae')}`)).toThrow('Word 17, "wvae"');
  expect(() => parsePhrase(`${CHR.words} 4711`)).toThrow('The first 24 words');
});

describe('the other word lists', () => {
  const read = (typed) => withWordlists((wordlists) => parsePhrase(typed, { wordlists }));
  const entropy = '0x9e885d952ad362caeb4efe34a8e91bd2';
  const phraseIn = (locale) => Mnemonic.fromEntropy(entropy, '', listsOfEthers[locale]).phrase;

  test('are loaded only if English does not do', async () => {
    expect(await withWordlists((wordlists) => parsePhrase(LEGAL, { wordlists }) && wordlists.length)).toBe(1);
  });

  test.each(['es', 'fr', 'it', 'pt', 'cz', 'ja', 'ko', 'zh_cn', 'zh_tw'])(
    '%s is read as keyboards type it',
    async (locale) => {
      expect((await read(phraseIn(locale).normalize('NFC'))).words).toBe(phraseIn(locale).normalize('NFKD'));
    },
  );

  test.each(['es', 'fr', 'it', 'pt', 'cz'])(
    '%s is read from four capitals with no accents',
    async (locale) => {
      const whole = phraseIn(locale).normalize('NFKD');
      const plate = whole
        .replace(/\p{M}/gu, '')
        .replace(/(\w{4})\w+/g, '$1')
        .toUpperCase();
      expect((await read(plate)).words).toBe(whole);
    },
  );

  test('Chinese is read without spaces', async () => {
    expect((await read(phraseIn('zh_cn').replaceAll(' ', ''))).words).toBe(phraseIn('zh_cn'));
  });

  test('a slip is named in its own language, and what follows is asked about', async () => {
    const spanish = `${'ábaco '.repeat(11)}abierto`;
    await expect(read(spanish.replace('abierto', 'abeirto'))).rejects.toThrow(
      'Word 12, "abeirto", is not in the Spanish word list. Did you mean "abierto"?',
    );
    for (const typed of [`${spanish} 4711`, `${ARCTIC} 的一是`])
      await expect(read(typed)).rejects.toThrow(PossiblePassphraseError);
  });
});
