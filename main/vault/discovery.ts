import { LatchkeyError } from '../../shared/errors.ts';
import type { SignerId } from '../../shared/ids.ts';
import type { KeyScheme, PhraseId } from '../../shared/keys.ts';
import { firstIndexOf } from './derivation.ts';
import { deriveLabels } from './derived-keys.ts';
import type { DerivedLabel } from './entry.ts';
import type { Keyring } from './keyring.ts';

const GAP_LIMIT = 20;
/** A node that calls every key used must not fill the keychain. */
const MAX_NEW_KEYS = 500;

/** Called for up to 20 keys at once. To stop a search, throw. */
export type IsUsed = (signer: SignerId) => Promise<boolean>;

export class TooManyKeysError extends LatchkeyError {
  override name = 'TooManyKeysError';

  constructor() {
    super(
      `A network reports over ${MAX_NEW_KEYS} more keys of this phrase in use, so the search was ` +
        'stopped. Check its nodes, or turn it off and search again.',
    );
  }
}

/**
 * The used keys of one scheme that are not held as derived keys, and the last number that was tried. A key
 * that is held or was removed counts as used, so that the search reaches past it.
 */
export async function findUsedKeys(
  keyring: Keyring,
  phraseId: PhraseId,
  scheme: KeyScheme,
  isUsed: IsUsed,
): Promise<{ found: DerivedLabel[]; lastIndex: number }> {
  const found: DerivedLabel[] = [];
  let end = scheme === 'chr' ? 1 : firstIndexOf(scheme) + GAP_LIMIT;
  for (let start = firstIndexOf(scheme); start < end; ) {
    const indexes = Array.from({ length: end - start }, (_, offset) => start + offset);
    start = end;
    const labels = await deriveLabels(keyring, phraseId, scheme, indexes);
    const known = labels.map(({ id }) => keyring.find(id));
    const used = await Promise.all(
      labels.map(({ id }, i) => (known[i]?.kind === 'derived' && !known[i].removed ? false : isUsed(id))),
    );
    found.push(...labels.filter((_, i) => used[i]));
    if (found.length > MAX_NEW_KEYS) throw new TooManyKeysError();
    const last = labels.findLast((_, i) => used[i] || known[i]);
    if (last && scheme !== 'chr') end = last.index + 1 + GAP_LIMIT;
  }
  return { found, lastIndex: end - 1 };
}
