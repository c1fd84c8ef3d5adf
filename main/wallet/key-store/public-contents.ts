import type { StoreKind } from '../../../shared/contract/vault.ts';
import type { Preferences } from '../../store/tables/preferences.ts';
import type { Vault } from '../../vault/vault.ts';

export type VaultSummary = Preferences['vault'];

/** What the database keeps of an open vault, none of it secret. A phrase that has no key yet gets its first. */
export async function readPublicContents(vault: Vault, kind: StoreKind, before: VaultSummary) {
  const { phrases, keys, removed, sealed, damaged } = await vault.contents();
  const used = [...keys, ...removed].map(({ origin }) => origin.kind === 'derived' && origin.phraseId);
  for (const { id, chrOnly } of phrases.filter(({ id }) => !used.includes(id))) {
    keys.push(await vault.deriveKey(id, chrOnly ? 'chr' : 'chromia'));
  }
  // A phrase is named by its place, so the known ones keep theirs.
  const present = phrases.map(({ id }) => id);
  const summary = {
    store: kind,
    hasPassphrase: (await vault.status()) === 'protected',
    phrases: [...new Set([...before.phrases.filter((id) => present.includes(id)), ...present])],
    withBip39Passphrase: phrases.filter((each) => each.hasBip39Passphrase).map(({ id }) => id),
    sealedKeys: sealed.keys.length,
    damagedItems: damaged.length,
  };
  return { keys, summary };
}
