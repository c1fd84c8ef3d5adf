import * as z from 'zod';
import type { Failure } from '../errors.ts';
import { MIN_PASSPHRASE_LENGTH } from '../keys.ts';
import { FileHandle, Typed, takes } from './call.ts';

export const NewPassphrase = Typed.min(
  MIN_PASSPHRASE_LENGTH,
  `Use at least ${MIN_PASSPHRASE_LENGTH} characters.`,
);

/** Empty where the user has said that a phrase has none. Left out, anything that may be one is asked about. */
export const Bip39Passphrase = Typed.optional();

/** The file store is for computers with no keychain, and always has a passphrase. */
export type StoreKind = 'keychain' | 'file';

export type VaultStatus =
  /** The keychain could not be read on first run. Asking again retries. */
  | { state: 'unavailable'; cause: Failure; offersFileStore: boolean }
  /** `vault.create` comes before the first key. */
  | { state: 'new'; store: StoreKind }
  | { state: 'locked'; store: StoreKind }
  | { state: 'open'; store: StoreKind; hasPassphrase: boolean };

export const vault = {
  'vault.status': takes({}).gives<VaultStatus>(),
  'vault.useFileStore': takes({}).gives(),
  'vault.create': takes({ passphrase: NewPassphrase.nullable() }).gives(),
  'vault.unlock': takes({ passphrase: Typed }).gives(),
  'vault.lock': takes({}).gives(),
  /** The user is at the window, so the idle lock waits. */
  'vault.touch': takes({}).gives(),
  'vault.setPassphrase': takes({ current: Typed.nullable(), next: NewPassphrase.nullable() }).gives(),
  /** For a forgotten passphrase. Keys that the proof cannot restore stay sealed, and are counted. */
  'vault.recover': takes({
    proof: z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('phrase'), phrase: Typed, bip39Passphrase: Bip39Passphrase }),
      z.object({ kind: z.literal('backup'), file: FileHandle, password: Typed }),
    ]),
    passphrase: NewPassphrase,
  }).gives<{ sealedKeys: number }>(),
  /** Opens the keys that stayed sealed, once the old passphrase is remembered. */
  'vault.reclaim': takes({ oldPassphrase: Typed }).gives(),
};
