import { fromTypedHex } from '../../shared/bytes.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { publicKeyOf } from '../postchain/signature.ts';

export class PublicKeyGivenError extends LatchkeyError {
  override name = 'PublicKeyGivenError';

  constructor() {
    super(
      'That is a public key or an address, which cannot sign. Enter the private key, which has 64 hex digits.',
    );
  }
}

export function parsePrivateKey(typed: string): Uint8Array {
  const bytes = fromTypedHex(typed);
  const compressed = bytes.length === 33 && (bytes[0] === 2 || bytes[0] === 3);
  if (compressed || bytes.length === 20) throw new PublicKeyGivenError();
  publicKeyOf(bytes); // Refuses what is no key.
  return bytes;
}
