import * as z from 'zod';
import { shortId } from '../../shared/ids.ts';
import { type DataKey, findDataKey } from './data-key.ts';
import { type Entry, formatVersionOf, isRemoved, Label } from './entry.ts';
import { DamagedItemError, NotInVaultError, VaultLockedError } from './errors.ts';
import { contentOf, DATA_KEY, deleteItem, type Item, nameOf, readItems, writeItem } from './items.ts';
import { fromBase64, type Random, seal, toBase64, unseal } from './sealing.ts';
import type { SecretStore } from './secret-store.ts';

const StoredEntry = z.object({ label: Label, sealed: z.base64() });

/** A secret opens only under the name and the label that it was sealed with. */
const contextOf = (generation: string, label: Label) =>
  `${nameOf({ generation, id: label.id })} ${JSON.stringify(Label.parse(label))}`;

/** Nothing if the item is damaged. */
export function openEntry(item: Item, { generation, key }: DataKey): Entry | undefined {
  const stored = contentOf(item, StoredEntry);
  if (stored?.label.id !== item.id) return undefined;
  const secret = unseal(fromBase64(stored.sealed), key, contextOf(generation, stored.label));
  return secret && { label: stored.label, secret };
}

/** The store as seen between an unlock and a lock. The data key is the only secret that it holds. */
export class Keyring {
  readonly #store: SecretStore;
  readonly #random: Random;
  #dataKey: DataKey | undefined;
  #items: Item[] = [];
  #sound = new Map<string, { item: Item; label: Label }>();

  constructor(store: SecretStore, dataKey: DataKey, random: Random) {
    this.#store = store;
    this.#dataKey = dataKey;
    this.#random = random;
  }

  close(): void {
    this.#dataKey?.key.fill(0);
    this.#dataKey = undefined;
  }

  assertOpen(): DataKey {
    if (!this.#dataKey) throw new VaultLockedError();
    return this.#dataKey;
  }

  /** Fails if the data key has left the store, since what is sealed from then on could never be opened. */
  async reload(): Promise<void> {
    const items = await readItems(this.#store);
    findDataKey(items, this.assertOpen().generation);
    this.#items = items;
    this.#sound = new Map();
    for (const item of this.#own()) {
      const entry = openEntry(item, this.assertOpen());
      entry?.secret.fill(0);
      if (entry) this.#sound.set(item.id, { item, label: entry.label });
    }
  }

  get items(): Item[] {
    return this.#items;
  }

  labels(): Label[] {
    return [...this.#sound.values()].map(({ label }) => label);
  }

  find(id: string): Label | undefined {
    this.assertOpen();
    return this.#sound.get(id)?.label;
  }

  /** The ids of items that do not open. */
  damaged(): string[] {
    return this.#own().flatMap(({ id }) => (this.#sound.has(id) ? [] : [id]));
  }

  /** What other data keys hold and this one does not. Nothing vouches for these labels. */
  sealed(): Label[] {
    const labels = this.#others().flatMap((item) => contentOf(item, StoredEntry)?.label ?? []);
    return [...new Map(labels.map((label) => [label.id, label])).values()].filter(({ id }) => !this.find(id));
  }

  /** The caller wipes the secret. */
  open(id: string): Entry {
    const dataKey = this.assertOpen();
    const item = this.#sound.get(id)?.item;
    const entry = item && openEntry(item, dataKey);
    if (entry) return entry;
    const what = `the phrase or key ${shortId(id)}`;
    throw this.damaged().includes(id) ? new DamagedItemError(what) : new NotInVaultError(what);
  }

  /** Stores in order. A copy under another data key goes only once this one has been read back. */
  async put(entries: Entry[]): Promise<void> {
    for (const { label, secret } of entries) {
      const { generation, key } = this.assertOpen();
      const sealed = toBase64(seal(secret, key, contextOf(generation, label), this.#random));
      await writeItem(this.#store, { generation, id: label.id }, { label, sealed }, formatVersionOf(label));
    }
    await this.reload();
    await this.#delete(this.#others().filter(({ id }) => this.#sound.has(id)));
  }

  /** Adds what is missing or was removed, and tells what that was. Phrases go before their keys. */
  async merge(entries: Entry[]): Promise<Label[]> {
    const missing = entries.filter(({ label }) => {
      const held = this.find(label.id);
      return !held || (isRemoved(held) && !isRemoved(label));
    });
    const rank = ({ label }: Entry) => (label.kind === 'phrase' ? 0 : 1);
    await this.put(missing.sort((a, b) => rank(a) - rank(b)));
    return missing.map(({ label }) => label).filter((label) => !isRemoved(label));
  }

  /** Erases it under every data key. */
  async erase(id: string): Promise<void> {
    await this.#delete([...this.#others(), ...this.#own()].filter((item) => item.id === id));
    await this.reload();
  }

  async #delete(items: Item[]): Promise<void> {
    for (const item of items) await deleteItem(this.#store, item);
  }

  #own(): Item[] {
    const { generation } = this.assertOpen();
    return this.#items.filter((item) => item.id !== DATA_KEY && item.generation === generation);
  }

  #others(): Item[] {
    const { generation } = this.assertOpen();
    return this.#items.filter((item) => item.id !== DATA_KEY && item.generation !== generation);
  }
}
