import { randomBytes } from 'node:crypto';
import type { SecretStore } from '../../main/vault/secret-store.ts';
import { Vault } from '../../main/vault/vault.ts';

/** Stretches a passphrase in well under a millisecond. */
export const QUICK_COST = { logN: 4, r: 8, p: 1 };

/** Stands for the end of the process: no caller gets to act on it. */
export class Killed extends Error {}

/** A keychain in memory, with the faults of real ones. */
export class MemoryStore implements SecretStore {
  readonly items: Map<string, string>;
  needsPassphrase = false;
  /** Every call throws this while it is set. */
  failure: Error | undefined;
  /** Items for which reads answer "none", as keytar does after a dismissed prompt. */
  hides: (name: string) => boolean = () => false;
  /** Writes and deletions report success and do nothing. */
  dropsWrites = false;
  reads = 0;
  /** Deletions count as writes. */
  writes = 0;
  #writesLeft = Number.POSITIVE_INFINITY;

  constructor(items: Iterable<[string, string]> = []) {
    this.items = new Map(items);
  }

  /** Lets that many more writes land, then throws `Killed` from every call. */
  dieAfter(writes: number): void {
    this.#writesLeft = writes;
  }

  /** The same items, as a new process would find them. */
  restarted(): MemoryStore {
    return new MemoryStore(this.items);
  }

  async readAll() {
    this.#enter();
    this.reads++;
    return new Map([...this.items].filter(([name]) => !this.hides(name)));
  }

  async read(name: string) {
    this.#enter();
    this.reads++;
    return this.hides(name) ? undefined : this.items.get(name);
  }

  async write(name: string, text: string) {
    if (text.length > 2500) throw new Error('Windows holds at most 2,500 characters an item.');
    this.#change(() => this.items.set(name, text));
  }

  async delete(name: string) {
    this.#change(() => this.items.delete(name));
  }

  #enter(): void {
    if (this.#writesLeft <= 0) throw new Killed();
    if (this.failure) throw this.failure;
  }

  #change(apply: () => void): void {
    this.#enter();
    this.#writesLeft--;
    this.writes++;
    if (!this.dropsWrites) apply();
  }
}

export function quickVault(store: SecretStore = new MemoryStore()): Vault {
  return new Vault({ store, random: randomBytes, cost: QUICK_COST });
}
