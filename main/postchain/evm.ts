import { keccak_256 } from '@noble/hashes/sha3.js';
import * as secp from '@noble/secp256k1';
import { publicKeyOf } from './signature.ts';

/** An EIP-191 personal-message signature, as FT4 takes it. `v` is 27 or 28. */
export type EvmSignature = [r: Uint8Array, s: Uint8Array, v: number];

const V_OFFSET = 27;

export function evmAddressOf(privateKey: Uint8Array): Uint8Array {
  return addressOfPublicKey(publicKeyOf(privateKey));
}

export function signEvmMessage(message: string, privateKey: Uint8Array): EvmSignature {
  const signature = secp.sign(digestOf(message), privateKey, { prehash: false, format: 'recovered' });
  return [signature.slice(1, 33), signature.slice(33), V_OFFSET + (signature[0] ?? 0)];
}

/** From the 65 bytes `r ‖ s ‖ v` that wallets give. Some, hardware among them, write `v` as 0 or 1. */
export function evmSignatureFrom(bytes: Uint8Array): EvmSignature | undefined {
  const v = bytes[64];
  if (v === undefined || bytes.length > 65) return undefined;
  return [bytes.slice(0, 32), bytes.slice(32, 64), v < 2 ? v + V_OFFSET : v];
}

/** The address that signed the message, or nothing if the signature is not one. */
export function recoverEvmSigner(message: string, [r, s, v]: EvmSignature): Uint8Array | undefined {
  if (r.length !== 32 || (v !== V_OFFSET && v !== V_OFFSET + 1)) return undefined;
  try {
    const signature = Uint8Array.of(v - V_OFFSET, ...r, ...s);
    return addressOfPublicKey(secp.recoverPublicKey(signature, digestOf(message), { prehash: false }));
  } catch {
    return undefined;
  }
}

function addressOfPublicKey(publicKey: Uint8Array): Uint8Array {
  return keccak_256(secp.Point.fromBytes(publicKey).toBytes(false).subarray(1)).slice(-20);
}

function digestOf(message: string): Uint8Array {
  return keccak_256(Buffer.from(`\x19Ethereum Signed Message:\n${Buffer.byteLength(message)}${message}`));
}
