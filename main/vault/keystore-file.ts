import { createDecipheriv, pbkdf2, scrypt } from 'node:crypto';
import { promisify } from 'node:util';
import { keccak_256 } from '@noble/hashes/sha3.js';
import * as z from 'zod';
import { equalBytes, fromTypedHex } from '../../shared/bytes.ts';
import { Cause, LatchkeyError } from '../../shared/errors.ts';
import { fromJsonText } from '../../shared/json.ts';
import { evmAddressOf } from '../postchain/evm.ts';
import { KEY_BYTES, wipedAfter } from './sealing.ts';

/** Each is at least four times what geth, MyEtherWallet and ethers use. scrypt's is N × r × p, or 1 GiB. */
const MAX_SCRYPT_WORK = 2 ** 23;
const MAX_PBKDF2_ROUNDS = 10_000_000;
/** scrypt holds r × p blocks besides, and fills them with a slower hash. */
const MAX_SCRYPT_BLOCKS = 1024;

const hex = (least: number, most = least) =>
  z
    .string()
    .regex(new RegExp(`^(?:0x)?(?:[0-9a-f]{2}){${least},${most}}$`, 'i'))
    .transform(fromTypedHex);
const count = z.union([z.number(), z.string().transform(Number)]).pipe(z.int().positive());
const kdfparams = z.object({ salt: hex(1, 256), dklen: count.refine((length) => length >= KEY_BYTES) });

const Kdf = z.discriminatedUnion('kdf', [
  z.object({
    kdf: z.literal('scrypt'),
    kdfparams: kdfparams.extend({ n: count.refine((n) => /^10+$/.test(n.toString(2))), r: count, p: count }),
  }),
  z.object({
    kdf: z.literal('pbkdf2'),
    kdfparams: kdfparams.extend({ c: count, prf: z.literal('hmac-sha256') }),
  }),
]);
const Cipher = z.object({
  cipher: z.literal('aes-128-ctr'),
  cipherparams: z.object({ iv: hex(16) }),
  /** Early geth left off a key's leading zeros. */
  ciphertext: hex(30, KEY_BYTES),
  mac: hex(32),
});

/** Ethereum's Web3 Secret Storage, version 3. */
const Keystore = z.object({ address: hex(20).or(z.literal('')).nullish(), crypto: Kdf.and(Cipher) });
export type Keystore = z.output<typeof Keystore>;

export class InvalidKeystoreError extends LatchkeyError {
  override name = 'InvalidKeystoreError';
}

export class KeystorePasswordError extends LatchkeyError {
  override name = Cause.keystorePassword;
}

/** Nothing if the text is not meant as one. */
export function parseKeystore(text: string): Keystore | undefined {
  if (!/^\{.*"crypto"/is.test(text)) return undefined;
  const json = z.record(z.string(), z.unknown()).safeParse(fromJsonText(text)).data;
  if (!json) throw new InvalidKeystoreError('That keystore file is cut short or damaged. Use another copy.');
  // ethers and early geth write "Crypto".
  const fields = Object.fromEntries(Object.entries(json).map(([name, value]) => [name.toLowerCase(), value]));
  if (count.safeParse(fields.version).data !== 3) {
    throw new InvalidKeystoreError(
      'That keystore file is not of version 3, the one that Latchkey reads. Export the private key from the wallet that made it.',
    );
  }
  const { data, error } = Keystore.safeParse(fields);
  if (!data) {
    throw new InvalidKeystoreError(
      `The field ${error.issues[0]?.path.join('.')} of that keystore file is missing, damaged or of a kind that Latchkey does not read. Use another copy.`,
    );
  }
  if (isTooCostly(data.crypto)) {
    throw new InvalidKeystoreError(
      'That keystore file asks for far more work to check its password than wallets do, so it was not opened. Export the private key from the wallet that made it.',
    );
  }
  return data;
}

/** The private key, which the caller wipes. */
export async function openKeystore({ address, crypto }: Keystore, password: string | undefined) {
  if (password === undefined) throw new KeystorePasswordError('That is a keystore file. Enter its password.');
  // geth hashes a password as it is typed, and ethers in NFKC.
  for (const spelling of new Set([password, password.normalize('NFKC')])) {
    const privateKey = await wipedAfter(await stretch(spelling, crypto), (key) => decrypt(crypto, key));
    if (!privateKey) continue;
    // The MAC does not cover the IV, so damage there gives another key.
    if (!address || equalBytes(address, evmAddressOf(privateKey))) return privateKey;
    privateKey.fill(0);
    throw new InvalidKeystoreError(
      'The key in that keystore file does not have the address that the file states, so the file is damaged. Use another copy.',
    );
  }
  throw new KeystorePasswordError("That is not this keystore file's password. Check it, and try again.");
}

function isTooCostly({ kdf, kdfparams }: z.output<typeof Kdf>): boolean {
  if (kdf === 'pbkdf2') return kdfparams.c > MAX_PBKDF2_ROUNDS;
  const { n, r, p } = kdfparams;
  return n * r * p > MAX_SCRYPT_WORK || r * p > MAX_SCRYPT_BLOCKS;
}

async function stretch(password: string, { kdf, kdfparams }: z.output<typeof Kdf>): Promise<Uint8Array> {
  if (kdf === 'pbkdf2') return promisify(pbkdf2)(password, kdfparams.salt, kdfparams.c, KEY_BYTES, 'sha256');
  const { salt, n: N, r, p } = kdfparams;
  const options = { N, r, p, maxmem: 1.5 * 128 * MAX_SCRYPT_WORK };
  // Node holds to RFC 7914's bound on N, which the example in Ethereum's own specification exceeds.
  if (N >= 2 ** (16 * r)) {
    const { scryptAsync } = await import('@noble/hashes/scrypt.js');
    return scryptAsync(password, salt, { ...options, dkLen: KEY_BYTES });
  }
  return new Promise((resolve, reject) =>
    scrypt(password, salt, KEY_BYTES, options, (error, key) => (error ? reject(error) : resolve(key))),
  );
}

function decrypt({ cipherparams, ciphertext, mac }: z.output<typeof Cipher>, key: Uint8Array) {
  if (!equalBytes(keccak_256.create().update(key.subarray(16)).update(ciphertext).digest(), mac))
    return undefined;
  const plain = createDecipheriv('aes-128-ctr', key.subarray(0, 16), cipherparams.iv).update(ciphertext);
  const privateKey = new Uint8Array(KEY_BYTES);
  privateKey.set(plain, KEY_BYTES - plain.length);
  plain.fill(0);
  return privateKey;
}
