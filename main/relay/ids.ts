import { fromTypedHex, toHex } from '../../shared/bytes.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { sha256 } from './comet/merkle.ts';

const FINGERPRINT_LENGTH = 16;
const FINGERPRINT = /^[0-9A-F]{16}$/i;
const ADDRESS = /^[0-9A-F]{40}$/i;
const BASE64_KEY = /^[A-Za-z0-9+/]{43}=$/;

export const REMOVAL_PREFIX = 'delete_';

/** One record. Its `fingerprint` is the name of a scope, such as `posts`, or that name's fingerprint. */
export interface Transaction {
  data: Uint8Array;
  fingerprint: string;
}

export class InvalidRelayIdError extends LatchkeyError {
  override name = 'InvalidRelayIdError';
}

/** The first 8 bytes of the name's SHA-256. What is a fingerprint already is only put in upper case. */
export function getFingerprint(scope: string): string {
  return FINGERPRINT.test(scope) ? scope.toUpperCase() : toHex(sha256(Buffer.from(scope)).subarray(0, 8));
}

/** The scope that lists what was removed from this one. */
export function removalScopeOf(scope: string): string {
  return REMOVAL_PREFIX + (FINGERPRINT.test(scope) ? scope.toUpperCase() : scope);
}

/** The first 20 bytes of an ed25519 key's SHA-256. As text, the key is hex or base64. */
export function pubKeyToAddress(publicKey: Uint8Array | string): string {
  const key = typeof publicKey === 'string' ? keyFromText(publicKey.trim()) : publicKey;
  if (key.length === 32) return toHex(sha256(key).subarray(0, 20));
  throw new InvalidRelayIdError(`An ed25519 public key has 32 bytes, and this has ${key.length}.`);
}

/** The name of the network that holds one user's records of one scope. */
export function getChainId(userAddress: string, scope: string): string {
  return `mx-chain-${toAddress(userAddress)}-${getFingerprint(scope)}`;
}

export function toAddress(text: string): string {
  if (ADDRESS.test(text)) return text.toUpperCase();
  throw new InvalidRelayIdError("A user's address is 40 hex digits.");
}

/** The data, then the fingerprint's 16 characters. */
export function transactionToRawTx({ data, fingerprint }: Transaction): Uint8Array {
  return Buffer.concat([data, Buffer.from(getFingerprint(fingerprint))]);
}

/** The scope's name does not come back, only its fingerprint. */
export function rawTxToTransaction(raw: Uint8Array): Transaction {
  const fingerprint = Buffer.from(raw.subarray(-FINGERPRINT_LENGTH)).toString('latin1');
  if (!FINGERPRINT.test(fingerprint) || fingerprint !== fingerprint.toUpperCase()) {
    throw new InvalidRelayIdError('A raw transaction ends in 16 upper-case hex digits, and this does not.');
  }
  return { data: raw.subarray(0, -FINGERPRINT_LENGTH), fingerprint };
}

/** What a removal names a record by. Two records with the same data in one scope have one hash. */
export function transactionHash(transaction: Transaction): Uint8Array {
  return sha256(transactionToRawTx(transaction));
}

function keyFromText(text: string): Uint8Array {
  return BASE64_KEY.test(text) ? Buffer.from(text, 'base64') : fromTypedHex(text);
}
