import { parsePhrase } from '../../main/vault/phrase.ts';
import { fromHex } from '../../shared/bytes.ts';
import { MemoryStore, quickVault } from './memory-store.ts';
import { ABANDON, CHR } from './phrases.ts';

export const PASSPHRASE = 'an old brass lantern';
export const NEW_PASSPHRASE = 'seven quiet harbours';
export const BACKUP_PASSWORD = 'kept in the blue drawer';

export async function emptyVault(passphrase?, store = new MemoryStore()) {
  const vault = quickVault(store);
  await vault.create(passphrase);
  return { store, vault };
}

/** An unlocked vault with a phrase and a key of every kind. */
export async function stockedVault(passphrase?, given?) {
  const { store, vault } = await emptyVault(passphrase, given);
  const phraseId = await vault.addPhrase(parsePhrase(ABANDON));
  const derived = await vault.deriveKey(phraseId, 'chromia');
  const evm = await vault.deriveKey(phraseId, 'evm');
  const imported = await vault.importKey(fromHex(CHR.privateKey), 'chromia');
  const login = await vault.createLoginKey('stored');
  return { store, vault, phraseId, derived, evm, imported, login };
}

/** The vault as the next start of the wallet finds it. */
export async function reopened(store, passphrase?) {
  const vault = quickVault(store);
  await vault.unlock(passphrase);
  return vault;
}

/** The words or private key of all that a vault holds, by id. */
export async function secretsOf(vault, passphrase?) {
  const { phrases, keys } = await vault.contents();
  const secrets = {};
  for (const { id } of phrases) secrets[id] = await vault.revealPhrase(id, passphrase);
  for (const { id } of keys) secrets[id] = await vault.revealKey(id, passphrase);
  return secrets;
}

/** The name of the one item that holds a phrase, a key or the `data-key`. */
export function itemOf(store, id) {
  return [...store.items.keys()].find((name) => name.endsWith(`.${id}`));
}

/** Changes one character near the end of an item. */
export function damage(store, id) {
  const text = store.items.get(itemOf(store, id));
  store.items.set(
    itemOf(store, id),
    `${text.slice(0, -9)}${text.at(-9) === 'A' ? 'B' : 'A'}${text.slice(-8)}`,
  );
}
