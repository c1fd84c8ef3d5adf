import { createHmac, hash } from 'node:crypto';
import * as secp from '@noble/secp256k1';
import { LatchkeyError } from '../../shared/errors.ts';

secp.hashes.sha256 = (message) => new Uint8Array(hash('sha256', message, 'buffer'));
secp.hashes.hmacSha256 = (key, message) => new Uint8Array(createHmac('sha256', key).update(message).digest());

export class InvalidPrivateKeyError extends LatchkeyError {
  override name = 'InvalidPrivateKeyError';

  constructor() {
    super(
      'That is not a secp256k1 private key: it must be 32 bytes (64 hex digits) and within the curve order.',
    );
  }
}

/** The 33-byte compressed public key. */
export function publicKeyOf(privateKey: Uint8Array): Uint8Array {
  if (!secp.utils.isValidSecretKey(privateKey)) throw new InvalidPrivateKeyError();
  return secp.getPublicKey(privateKey);
}

/** ECDSA directly over the digest: deterministic, low S, as the 64 bytes `r ‖ s`. */
export function signDigest(digest: Uint8Array, privateKey: Uint8Array): Uint8Array {
  if (!secp.utils.isValidSecretKey(privateKey)) throw new InvalidPrivateKeyError();
  return secp.sign(digest, privateKey, { prehash: false });
}

/** Takes a high S too, as nodes do. Bytes that are no key or no signature do not verify. */
export function verifySignature(signature: Uint8Array, digest: Uint8Array, publicKey: Uint8Array): boolean {
  return (
    signature.length === 64 && secp.verify(signature, digest, publicKey, { prehash: false, lowS: false })
  );
}

export function isPublicKey(bytes: Uint8Array): boolean {
  return secp.utils.isValidPublicKey(bytes, true);
}

/** Of a signature's two valid forms, the one that every verifier takes. */
export function withLowS(signature: Uint8Array): Uint8Array {
  const given = secp.Signature.fromBytes(signature);
  return (given.hasHighS() ? new secp.Signature(given.r, secp.Point.CURVE().n - given.s) : given).toBytes();
}
