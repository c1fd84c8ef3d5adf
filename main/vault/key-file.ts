import { stripVTControlCharacters } from 'node:util';
import { equalBytes, fromTypedHex, InvalidHexError } from '../../shared/bytes.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { decodeText } from '../../shared/text.ts';
import { InvalidPrivateKeyError, publicKeyOf } from '../postchain/signature.ts';
import { openBranch, signerIdOf } from './derivation.ts';
import { type Keystore, parseKeystore } from './keystore-file.ts';
import {
  isPlainCaption,
  MAX_PHRASE_TEXT,
  type Phrase,
  PhraseChecksumError,
  type PhraseOptions,
  PossiblePassphraseError,
  parsePhrase,
  wordsIn,
} from './phrase.ts';
import { PublicKeyGivenError, parsePrivateKey } from './private-key.ts';
import { ENGLISH, type Wordlist } from './wordlist.ts';

export const MAX_KEY_FILE_BYTES = 16 * 2 ** 20;
const PROPERTY = /^(privkey|pubkey|key\.id)(?:\s*[=:]|\s|$)\s*(.*)$/i;
/** A word for it, or what is a comment only by its first character. */
const HINT_OF_PASSPHRASE =
  /pass[ -]?(?:phrase|wor[dt]|code)|\b(?:pin|pwd?)(?![a-z])|\b(?:pass|code)\s*[:=]|(?:13th|25th|extra) word|(?<!\S)(?:[#!;]|\/\/)[^\s#/]/i;

export type KeyFile =
  | { kind: 'keystore'; keystore: Keystore }
  | { kind: 'key'; privateKey: Uint8Array }
  | { kind: 'phrase'; phrase: Phrase };

export class InvalidKeyFileError extends LatchkeyError {
  override name = 'InvalidKeyFileError';
}

export class KeyFileTooLargeError extends LatchkeyError {
  override name = 'KeyFileTooLargeError';

  constructor() {
    super("That file is over 16 MiB, so it is no key file. chr's are a few lines long.");
  }
}

/** Reads a keystore, or any of chr's files that holds a secret: bare hex, Java properties, or prose and then a phrase. */
export function parseKeyFile(bytes: Uint8Array, options: PhraseOptions = {}): KeyFile {
  if (bytes.length > MAX_KEY_FILE_BYTES) throw new KeyFileTooLargeError();
  const whole = stripVTControlCharacters(decodeText(bytes)).replace(/[\p{Cf}\0\cZ]/gu, '');
  const lines = linesOf(whole);
  if (lines.length === 0) throw new InvalidKeyFileError('That file is empty, or all comments. Pick another.');

  const properties = propertiesIn(lines);
  if (properties.size > 0) return { kind: 'key', privateKey: keyInProperties(properties) };
  const text = lines.join('\n');
  if (text.length < MAX_PHRASE_TEXT) {
    if (/^["'“‘x]*(?:0x)?(?:[0-9a-f]\s*){20}/i.test(text)) return { kind: 'key', privateKey: keyIn(text) };
    const keystore = parseKeystore(text);
    if (keystore) return { kind: 'keystore', keystore };
    const words = phraseAtEnd(lines, options.wordlists ?? [ENGLISH]);
    if (words) {
      const phrase = checkedAgainstPublicKey(parsePhrase(words, options), text);
      // The prose and the comments have been passed over, and someone's notes may have it there.
      const mayHoldOne = HINT_OF_PASSPHRASE.test(whole) || !isPlainProse(text.slice(0, -words.length));
      if (options.bip39Passphrase !== undefined || !mayHoldOne) return { kind: 'phrase', phrase };
      throw new PossiblePassphraseError(
        'That file has a remark that may hold a passphrase. Do its words go with a BIP-39 passphrase? With one they open one wallet, and without it another.',
      );
    }
  }
  throw new InvalidKeyFileError(
    'No key was found in that file. Pick a keystore file, a text file that ends in a phrase, or a key file ' +
      'of chr, such as chromia_key in the .chromia folder of your home folder, or a .secret file.',
  );
}

/** A caption, or chr's sentences, which have the public key and no other long number. */
function isPlainProse(prose: string): boolean {
  const withoutKey = prose.replace(/\b0[23][0-9a-f]{64}\b/i, '');
  return withoutKey === prose ? isPlainCaption(prose) : !/\d{3}|\p{L}\d+\p{L}/u.test(withoutKey);
}

/** Without comments, blank lines and Markdown's fences. */
function linesOf(text: string): string[] {
  return (text.match(/\S.*/g) ?? [])
    .filter((line) => !/^(?:[#!;]|\/\/|```)/.test(line))
    .map((line) => line.replace(/\s(?:#(?!\d)|\/\/).*/, '').trimEnd());
}

function propertiesIn(lines: string[]): Map<string, string> {
  const properties = new Map<string, string>();
  for (const line of lines.join('\n').replaceAll('\\\n', '').split('\n')) {
    const [, name, value] = PROPERTY.exec(line) ?? [];
    if (!name || !value) continue;
    const known = name.toLowerCase();
    if ((properties.get(known) ?? value) !== value) {
      throw new InvalidKeyFileError(`That file sets ${known} twice. Delete the line that you do not want.`);
    }
    properties.set(known, value);
  }
  return properties;
}

/** As in chr, `key.id` wins unless both keys are there. */
function keyInProperties(properties: Map<string, string>): Uint8Array {
  const [privkey, pubkey, keyId] = ['privkey', 'pubkey', 'key.id'].map((name) => properties.get(name));
  if (keyId && !(privkey && pubkey)) {
    const file = /^[\w.-]{1,40}$/.test(keyId) ? `"${keyId}"` : 'of that name';
    throw new InvalidKeyFileError(
      `That file only names a key, with key.id. Pick the file ${file} in chr's folder: .chromia in your ` +
        'home folder, unless CHROMIA_HOME names another.',
    );
  }
  if (!privkey)
    throw new InvalidKeyFileError('That file has a pubkey but no privkey. Pick one that has both.');
  const privateKey = withErrorContext('The privkey in that file', () => parsePrivateKey(privkey));
  const stated = pubkey && withErrorContext('The pubkey in that file', () => fromTypedHex(pubkey));
  if (stated && !equalBytes(stated, publicKeyOf(privateKey))) {
    throw new InvalidKeyFileError(
      'The pubkey in that file does not belong to its privkey, so one has been changed. Use another copy.',
    );
  }
  return privateKey;
}

/** chr writes the public key above the phrase. Without that, a wrong checksum is a slip in someone's notes. */
function checkedAgainstPublicKey(phrase: Phrase, text: string): Phrase {
  if (!phrase.chrOnly) return phrase;
  const branch = openBranch(Buffer.from(phrase.words), 'chr');
  const publicKey = signerIdOf(branch.privateKeyAt(0), 'chromia');
  branch.wipe();
  if (!text.toUpperCase().includes(publicKey)) throw new PhraseChecksumError();
  return phrase;
}

function keyIn(text: string): Uint8Array {
  try {
    return withErrorContext('The key in that file', () => parsePrivateKey(text));
  } catch (error) {
    if (!(error instanceof PublicKeyGivenError)) throw error;
    throw new InvalidKeyFileError(
      'That file holds a public key, which cannot sign. Pick the file of the same name without ".pubkey".',
    );
  }
}

function withErrorContext(what: string, read: () => Uint8Array): Uint8Array {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InvalidHexError || error instanceof InvalidPrivateKeyError)) throw error;
    throw new InvalidKeyFileError(`${what} cannot be read. ${error.message}`);
  }
}

/**
 * chr writes the phrase on the last line, but an editor may have wrapped it, and half of a phrase passes
 * the checksum one time in 16. So every line after the prose is taken.
 */
function phraseAtEnd(lines: string[], wordlists: Wordlist[]): string | undefined {
  const isWord = (word: string) => wordlists.some((list) => list.find(word));
  const isProse = (line: string) => line.endsWith(':') || wordsIn(line).filter((w) => !isWord(w)).length > 1;
  const endsSentence = (line: string) => /\p{L}[.!]$/u.test(line) && wordsIn(line).length > 1;
  const start = lines.slice(0, -1).findLastIndex((line) => isProse(line) || endsSentence(line)) + 1;
  const text = lines.slice(start).join('\n');
  const words = wordsIn(text);
  const isMostlyListed = words.length >= 6 && words.filter(isWord).length > words.length * 0.75;
  // A passphrase of many words may follow.
  const beginsWithPhrase = words.length > 12 && words.slice(0, 12).every(isWord);
  return isMostlyListed || beginsWithPhrase ? text : undefined;
}
