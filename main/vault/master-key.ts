import { hkdfSync } from 'node:crypto';
import { toHex } from '../../shared/bytes.ts';
import { ed25519PublicKey, ed25519Sign } from '../ed25519.ts';
import { masterSeedOf } from './derivation.ts';
import { NotInVaultError } from './errors.ts';
import type { Keyring } from './keyring.ts';
import { KEY_BYTES, type Random, seal, unseal, wipedAfter } from './sealing.ts';

/** Encrypts to a master key's holder. What is sealed opens only in the same `context`. */
export interface Cipher {
  seal(plain: Uint8Array, context: string): Uint8Array;
  open(sealed: Uint8Array, context: string): Uint8Array | undefined;
}

/** The ed25519 key that owns records on relays. Like a signer it holds no secret, so a lock stops it. */
export interface MasterKey {
  publicKey: Uint8Array;
  sign(message: Uint8Array): Promise<Uint8Array>;
  /** The cipher works only until `use` returns. */
  withCipher<Result>(use: (cipher: Cipher) => Result): Promise<Result>;
}

/** `id` is a phrase's, or that of a master key which is stored by itself. */
export async function masterKeyOf(keyring: Keyring, id: string, random: Random): Promise<MasterKey> {
  async function withSeed<Result>(use: (seed: Uint8Array) => Result | Promise<Result>): Promise<Result> {
    const { label, secret } = keyring.open(id);
    return wipedAfter(secret, () => {
      if (label.kind === 'phrase') return wipedAfter(masterSeedOf(secret), use);
      if (label.kind === 'master') return use(secret);
      throw new NotInVaultError('that relay key');
    });
  }
  return {
    publicKey: await withSeed(ed25519PublicKey),
    sign: (message) => withSeed((seed) => ed25519Sign(message, seed)),
    withCipher: (use) =>
      withSeed((seed) =>
        wipedAfter(new Uint8Array(hkdfSync('sha256', seed, '', 'Latchkey relay records', KEY_BYTES)), (key) =>
          use({
            seal: (plain, context) => seal(plain, key, context, random),
            open: (sealed, context) => unseal(sealed, key, context),
          }),
        ),
      ),
  };
}

/** For a wallet with no phrase. Its id is its public key. */
export function addMasterKey(keyring: Keyring, random: Random): Promise<string> {
  return wipedAfter(random(KEY_BYTES), async (secret) => {
    const id = toHex(ed25519PublicKey(secret));
    await keyring.put([{ label: { kind: 'master', id }, secret }]);
    return id;
  });
}
