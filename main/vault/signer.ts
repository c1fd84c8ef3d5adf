import { type SignerId, signerKind } from '../../shared/ids.ts';
import { type EvmSignature, signEvmMessage } from '../postchain/evm.ts';
import { signDigest } from '../postchain/signature.ts';
import { wipedAfter } from './sealing.ts';

export type Signer =
  | { kind: 'chromia'; id: SignerId; signDigest(digest: Uint8Array): Promise<Uint8Array> }
  | { kind: 'evm'; id: SignerId; signMessage(text: string): Promise<EvmSignature> };

/** A signer holds no key. It asks for a copy at each signature, so a lock or a removal stops it. */
export function signerOf(id: SignerId, copyOfKey: () => Promise<Uint8Array>): Signer {
  const sign = async <T>(use: (key: Uint8Array) => T) => wipedAfter(await copyOfKey(), use);
  return signerKind(id) === 'evm'
    ? { kind: 'evm', id, signMessage: (text) => sign((key) => signEvmMessage(text, key)) }
    : { kind: 'chromia', id, signDigest: (digest) => sign((key) => signDigest(digest, key)) };
}
