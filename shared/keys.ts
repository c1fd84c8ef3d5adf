import * as z from 'zod';
import { SignerId } from './ids.ts';

/** A fingerprint that is the same for one phrase on every computer, and gives nothing of it away. */
export const PhraseId = z
  .string()
  .regex(/^[0-9A-F]{16}$/)
  .brand<'PhraseId'>();
export type PhraseId = z.output<typeof PhraseId>;

/** How a key comes from a phrase: on Latchkey's path, MetaMask's or Ledger Live's, or as the one key of `chr keygen`. */
export const KeyScheme = z.enum(['chromia', 'evm', 'ledger', 'chr']);
export type KeyScheme = z.output<typeof KeyScheme>;

/** A phrase restores derived keys only. The others need a backup. */
export const KeyOrigin = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('derived'),
    phraseId: PhraseId,
    scheme: KeyScheme,
    index: z.int().nonnegative(),
    /** The BIP-32 path, or `chr keygen` for that tool's key, which has none. */
    path: z.string(),
  }),
  z.object({ kind: z.literal('imported') }),
  /** An address whose key lives in a browser wallet. The vault knows nothing of it. */
  z.object({ kind: z.literal('browser') }),
  z.object({ kind: z.literal('login'), inMemory: z.literal(true).optional() }),
]);
export type KeyOrigin = z.output<typeof KeyOrigin>;

/** All that may be known of a key outside the vault. */
export const KeyInfo = z.object({ id: SignerId, origin: KeyOrigin });
export type KeyInfo = z.output<typeof KeyInfo>;

/** How long a login key is kept. Only `stored` ones are written anywhere. */
export const LoginKeeping = z.enum(['until-exit', 'until-lock', 'stored']);
export type LoginKeeping = z.output<typeof LoginKeeping>;

/** For the vault's passphrase and a backup's password alike. */
export const MIN_PASSPHRASE_LENGTH = 8;
