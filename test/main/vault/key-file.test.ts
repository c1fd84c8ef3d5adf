import { createHmac, pbkdf2Sync } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { InvalidPrivateKeyError, publicKeyOf } from '../../../main/postchain/signature.ts';
import {
  InvalidKeyFileError,
  KeyFileTooLargeError,
  MAX_KEY_FILE_BYTES,
  parseKeyFile,
} from '../../../main/vault/key-file.ts';
import { PhraseChecksumError, PossiblePassphraseError } from '../../../main/vault/phrase.ts';
import { PublicKeyGivenError, parsePrivateKey } from '../../../main/vault/private-key.ts';
import { fromHex, InvalidHexError, toHex } from '../../../shared/bytes.ts';
import { BAD_CHECKSUM, CHR, CHR_UNCHECKED } from '../../support/phrases.ts';

const { privateKey: PRIVATE, publicKey: PUBLIC } = CHR;
const CURVE_ORDER = 'FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141';
const KEY = { kind: 'key', privateKey: fromHex(PRIVATE) };
const PHRASE = { kind: 'phrase', phrase: { words: CHR.words, chrOnly: false } };

const SECRET_FILE = `#Keypair\n#Tue Mar 04 10:00:00 CET 2025\nprivkey=${PRIVATE}\npubkey=${PUBLIC}\n`;
/** Laid out as chr does it: two sentences, the first with the public key, then a caption. */
const mnemonicFile = (words) =>
  `These words recover the public key ${PUBLIC}.\nKeep this file in a secure place. \nMnemonic phrase:\n${words}`;
const read = (text, options?) => parseKeyFile(Buffer.from(text), options);

describe('a typed private key', () => {
  test.each([PRIVATE, `0x${PRIVATE.toLowerCase()}\n`, `x"${PRIVATE}"`, PRIVATE.replace(/.{8}/g, '$& ')])(
    'is taken as %j',
    (typed) => expect(parsePrivateKey(typed)).toEqual(KEY.privateKey),
  );

  test.each([
    ['a public key', PUBLIC, PublicKeyGivenError],
    ['an EVM address', `0x${'22'.repeat(20)}`, PublicKeyGivenError],
    ['a digit short', PRIVATE.slice(1), InvalidHexError],
    ['a byte short', PRIVATE.slice(2), InvalidPrivateKeyError],
    ['empty', '', InvalidPrivateKeyError],
    ['zero', '00'.repeat(32), InvalidPrivateKeyError],
    ['the order of the curve', CURVE_ORDER, InvalidPrivateKeyError],
  ])('is refused if it is %s', (_, typed, error) => {
    expect(() => parsePrivateKey(typed)).toThrow(error);
  });
});

describe.each([
  ['a bare key', PRIVATE, KEY],
  ['a .secret file', SECRET_FILE, KEY],
  ['a _mnemonic file', mnemonicFile(CHR.words), PHRASE],
])('%s is read', (_, text, expected) => {
  test.each([
    ['as chr writes it', Buffer.from(text)],
    ['with CRLF', Buffer.from(`${text}\n`.replaceAll('\n', '\r\n'))],
    ['with CR', Buffer.from(`${text}\n`.replaceAll('\n', '\r'))],
    ['with a byte order mark', Buffer.from(`\uFEFF${text}`)],
    ['as UTF-16, which PowerShell writes', Buffer.from(`\uFEFF${text}\r\n`, 'utf16le')],
    ['as UTF-16 with no mark', Buffer.from(text, 'utf16le')],
    ['as big-endian UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['between comments', Buffer.from(`# Åsa's key\n! do not share\n\n${text} # testnet\n// the end\n`)],
    ['after a comment in Latin-1', Buffer.from(`# clé de test\n${text}`, 'latin1')],
    ['indented, with spaces after it', Buffer.from(text.replace(/^.*$/gm, '\t$&  '))],
  ])('%s', (_, bytes) => expect(parseKeyFile(bytes)).toEqual(expected));
});

test.each([
  ['spaces around the sign', `privkey = ${PRIVATE}\npubkey = ${PUBLIC}`],
  ['colons', `pubkey: ${PUBLIC}\nprivkey:${PRIVATE}`],
  ['capitals and quotes', `PRIVKEY="${PRIVATE.toLowerCase()}"`],
  ['a continued line', `privkey=${PRIVATE.slice(0, 30)}\\\n    ${PRIVATE.slice(30)}`],
  ['an older key commented out', `#privkey=${CHR_UNCHECKED.privateKey}\n${SECRET_FILE}`],
  ['other settings and a key.id', `api.url=http://localhost:7740\nkey.id=other\n${SECRET_FILE}`],
])('properties are read with %s', (_, text) => {
  expect(read(text)).toEqual(KEY);
});

test('a phrase that an editor has wrapped is read whole', () => {
  expect(read(mnemonicFile(CHR.words.replace('caution ', 'caution\n')))).toEqual(PHRASE);
});

test.each([
  `PIN 4711 seed: ${CHR.words}`,
  `4711 seed:\n${CHR.words}`,
  `Goes with Blauhaus.\n${CHR.words}`,
  `# PIN 4711\n${CHR.words}`,
  `4711\n${mnemonicFile(CHR.words)}`,
])('what may be a passphrase before the words of a file is asked about (%#)', (text) => {
  expect(() => read(text)).toThrow(PossiblePassphraseError);
  expect(read(text, { bip39Passphrase: '' })).toEqual(PHRASE);
});

test('a plain caption above the words brings no question', () => {
  expect(read(`My recovery phrase (24 words):\n${CHR.words}`)).toEqual(PHRASE);
});

test('a phrase in a file is checked as a typed one is', () => {
  expect(() => read(mnemonicFile(CHR.words.replace('olive', 'oilve')))).toThrow('Word 19, "oilve"');
  expect(() => read(mnemonicFile(BAD_CHECKSUM))).toThrow(PhraseChecksumError);
});

test('a wrong checksum is let through only if the file names the key that chr makes of the words', () => {
  const seed = pbkdf2Sync(BAD_CHECKSUM, 'mnemonic', 2048, 64, 'sha512');
  const privateKey = createHmac('sha512', 'Chromia seed').update(seed).digest().subarray(0, 32);
  const ofChr = mnemonicFile(BAD_CHECKSUM).replace(PUBLIC, toHex(publicKeyOf(privateKey)));
  const lenient = (text) => read(text, { allowBadChecksum: true });
  expect(lenient(ofChr).phrase).toEqual({ words: BAD_CHECKSUM, chrOnly: true });
  expect(() => lenient(mnemonicFile(BAD_CHECKSUM))).toThrow(PhraseChecksumError);
  expect(() => lenient(BAD_CHECKSUM)).toThrow(PhraseChecksumError);
});

test.each([
  ['is empty', '', /is empty/],
  ['is the .pubkey file', PUBLIC, /without ".pubkey"/],
  ['has only a pubkey', `pubkey=${PUBLIC}`, /no privkey/],
  ['only names a key', 'key.id = deployer', /Pick the file "deployer"/],
  ['has keys of two pairs', SECRET_FILE.replace(PUBLIC, CHR_UNCHECKED.publicKey), /does not belong/],
  ['has two private keys', `${SECRET_FILE}privkey=${CHR_UNCHECKED.privateKey}`, /sets privkey twice/],
  ['has a key that was cut short', `privkey=${PRIVATE.slice(0, 63)}`, /privkey .* 63 hex digits/],
  ['has a letter O for a zero', PRIVATE.replace('C0CA', 'COCA'), /Character 45 is not a hex digit/],
  ['is a letter', 'Dear all,\nthe meeting is on Friday.', /No key was found/],
  ['is a picture', '\x89PNG\r\n\x1A\n\0\0\0\rIHDR', /No key was found/],
])('a file that %s is refused with the reason', (_, text, reason) => {
  expect(() => read(text)).toThrow(InvalidKeyFileError);
  expect(() => read(text)).toThrow(reason);
});

test('a file is searched up to the size limit, and refused above it', () => {
  expect(() => parseKeyFile(Buffer.alloc(MAX_KEY_FILE_BYTES, 'a '))).toThrow(/No key was found/);
  expect(() => parseKeyFile(Buffer.alloc(MAX_KEY_FILE_BYTES + 1))).toThrow(KeyFileTooLargeError);
});
