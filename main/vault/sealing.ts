import { createCipheriv, createDecipheriv, scrypt } from 'node:crypto';
import * as z from 'zod';
import { LatchkeyError } from '../../shared/errors.ts';
import { MIN_PASSPHRASE_LENGTH } from '../../shared/keys.ts';

export const KEY_BYTES = 32;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const SALT_BYTES = 16;
const MAX_SCRYPT_BYTES = 2 ** 30;

/** Gives that many unpredictable bytes, as `randomBytes` of `node:crypto` does. */
export type Random = (length: number) => Uint8Array;

/** Bounded, so that a stored cost cannot exhaust memory or hang the wallet. */
const ScryptCost = z
  .object({ logN: z.int().min(1).max(20), r: z.int().min(8).max(32), p: z.int().min(1).max(4) })
  .refine(({ logN, r }) => 128 * r * 2 ** logN <= MAX_SCRYPT_BYTES);
export type ScryptCost = z.output<typeof ScryptCost>;

/** 256 MiB. */
export const DEFAULT_COST: ScryptCost = { logN: 18, r: 8, p: 1 };

export interface SealingOptions {
  random: Random;
  cost: ScryptCost;
}

/** A key sealed under a passphrase, with all else that is needed to open it. */
export const WrappedKey = z.object({ scrypt: ScryptCost, salt: z.base64(), sealed: z.base64() });
type WrappedKey = z.output<typeof WrappedKey>;

export class WeakPassphraseError extends LatchkeyError {
  override name = 'WeakPassphraseError';

  constructor() {
    super(
      `Use at least ${MIN_PASSPHRASE_LENGTH} characters. A few unrelated words are strong and easy to keep.`,
    );
  }
}

export const toBase64 = (bytes: Uint8Array) => Buffer.from(bytes).toString('base64');
export const fromBase64 = (text: string): Uint8Array => Buffer.from(text, 'base64');

/** AES-256-GCM, as `nonce ‖ ciphertext ‖ tag`. It opens only in the same `context`. */
export function seal(plain: Uint8Array, key: Uint8Array, context: string, random: Random): Uint8Array {
  const nonce = random(NONCE_BYTES);
  const cipher = createCipheriv('aes-256-gcm', key, nonce).setAAD(Buffer.from(context));
  return Buffer.concat([nonce, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
}

/** Nothing if the key or the context is another, or a byte has changed. */
export function unseal(sealed: Uint8Array, key: Uint8Array, context: string): Uint8Array | undefined {
  if (sealed.length < NONCE_BYTES + TAG_BYTES) return undefined;
  const decipher = createDecipheriv('aes-256-gcm', key, sealed.subarray(0, NONCE_BYTES));
  decipher.setAAD(Buffer.from(context)).setAuthTag(sealed.subarray(-TAG_BYTES));
  const plain = decipher.update(sealed.subarray(NONCE_BYTES, -TAG_BYTES));
  try {
    decipher.final();
    return plain;
  } catch {
    return undefined;
  }
}

export async function wrapKey(
  key: Uint8Array,
  passphrase: string,
  sealing: SealingOptions,
): Promise<WrappedKey> {
  if ([...passphrase.trim()].length < MIN_PASSPHRASE_LENGTH) throw new WeakPassphraseError();
  const cost = ScryptCost.parse(sealing.cost);
  const salt = sealing.random(SALT_BYTES);
  const sealed = await wipedAfter(await stretch(passphrase, salt, cost), (stretched) =>
    seal(key, stretched, 'key', sealing.random),
  );
  return { scrypt: cost, salt: toBase64(salt), sealed: toBase64(sealed) };
}

/** Nothing if the passphrase is wrong. */
export async function unwrapKey(wrapped: WrappedKey, passphrase: string): Promise<Uint8Array | undefined> {
  const key = await wipedAfter(
    await stretch(passphrase, fromBase64(wrapped.salt), wrapped.scrypt),
    (stretched) => unseal(fromBase64(wrapped.sealed), stretched, 'key'),
  );
  return key?.length === KEY_BYTES ? key : undefined;
}

export async function wipedAfter<T>(
  secret: Uint8Array,
  use: (secret: Uint8Array) => T | Promise<T>,
): Promise<T> {
  try {
    return await use(secret);
  } finally {
    secret.fill(0);
  }
}

/** Runs on the thread pool. Normalised, because systems differ in how they spell an accented letter. */
function stretch(passphrase: string, salt: Uint8Array, { logN, r, p }: ScryptCost): Promise<Uint8Array> {
  const options = { N: 2 ** logN, r, p, maxmem: 1.5 * MAX_SCRYPT_BYTES };
  return new Promise((resolve, reject) =>
    scrypt(passphrase.normalize('NFKC'), salt, KEY_BYTES, options, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}
