import type { SignerId } from '../../shared/ids.ts';
import { parseKeyFile } from './key-file.ts';
import { openKeystore } from './keystore-file.ts';
import { type Random, wipedAfter } from './sealing.ts';
import type { SecretStore } from './secret-store.ts';
import { Vault } from './vault.ts';
import { withWordlists } from './wordlist.ts';

export interface GivenKey {
  /** What a key file holds. It is wiped. */
  bytes: Uint8Array;
  password?: string | undefined;
  bip39Passphrase?: string | undefined;
}

/** A vault in memory, for a process that is given its key and keeps nothing. A phrase is known by chr's key of it. */
export async function memoryVault(
  given: GivenKey | null,
  random: Random,
): Promise<{ store: SecretStore; keyId: SignerId | null }> {
  const items = new Map<string, string>();
  const store: SecretStore = {
    needsPassphrase: false,
    readAll: async () => new Map(items),
    read: async (name) => items.get(name),
    write: async (name, text) => void items.set(name, text),
    delete: async (name) => void items.delete(name),
  };
  const vault = new Vault({ store, random });
  try {
    await vault.create();
    return { store, keyId: given && (await addKey(vault, given)).id };
  } finally {
    await vault.close();
  }
}

async function addKey(vault: Vault, { bytes, password, bip39Passphrase }: GivenKey) {
  const found = await wipedAfter(bytes, () =>
    withWordlists((wordlists) => parseKeyFile(bytes, { allowBadChecksum: true, bip39Passphrase, wordlists })),
  );
  if (found.kind === 'key') return wipedAfter(found.privateKey, (key) => vault.importKey(key, 'chromia'));
  if (found.kind === 'keystore')
    return wipedAfter(await openKeystore(found.keystore, password), (key) => vault.importKey(key, 'evm'));
  return vault.deriveKey(
    await vault.addPhrase(found.phrase),
    found.phrase.bip39Passphrase ? 'chromia' : 'chr',
  );
}
