import { LatchkeyError } from '../../shared/errors.ts';
import { createMutex } from '../async/mutex.ts';
import { type DataKey, findDataKey, openDataKey, saveDataKey } from './data-key.ts';
import { VaultLockedError } from './errors.ts';
import { type Item, nextGeneration, readItems } from './items.ts';
import { Keyring } from './keyring.ts';
import { KEY_BYTES, type SealingOptions, wipedAfter } from './sealing.ts';
import type { SecretStore } from './secret-store.ts';

/** `open` unlocks with no passphrase. Neither it nor `protected` says whether the vault is locked now. */
export type VaultStatus = 'empty' | 'open' | 'protected';

type KeyringInitializer = (keyring: Keyring) => Promise<void>;

export class NoVaultError extends LatchkeyError {
  override name = 'NoVaultError';

  constructor() {
    super(
      'No keys were found. If you had some, unlock the keychain and try again, or restore a phrase or a backup.',
    );
  }
}

/** Locking and unlocking, and the queue that lets one operation at a time at the store. */
export class Session {
  readonly #store: SecretStore;
  readonly #sealing: SealingOptions;
  #keyring: Keyring | undefined;
  #locks = 0;
  #isClosed = false;
  readonly #queue = createMutex();

  constructor(store: SecretStore, sealing: SealingOptions) {
    this.#store = store;
    this.#sealing = sealing;
  }

  get unlocked(): boolean {
    return this.#keyring !== undefined;
  }

  /** As the store last was. It closes at the next lock, and stays closed. */
  get keyring(): Keyring {
    if (!this.#keyring) throw new VaultLockedError();
    return this.#keyring;
  }

  /** Runs a task in its turn, on the store as it is then. */
  run<T>(task: (keyring: Keyring) => T | Promise<T>): Promise<T> {
    return this.#serially(async () => {
      const { keyring } = this;
      await keyring.reload();
      return task(keyring);
    });
  }

  /** The same, after checking the passphrase again if there is one. */
  runConfirmed<T>(passphrase: string | undefined, task: (keyring: Keyring) => T | Promise<T>): Promise<T> {
    return this.run(async (keyring) => {
      (await openDataKey(keyring.items, keyring.assertOpen().generation, passphrase)).key.fill(0);
      return task(keyring);
    });
  }

  status(): Promise<VaultStatus> {
    return this.#serially(async () => {
      const items = await readItems(this.#store);
      return items[0] ? findDataKey(items, items[0].generation).kind : 'empty';
    });
  }

  unlock(passphrase: string | undefined): Promise<void> {
    const locks = this.#locks;
    return this.#serially(async () => {
      const items = await readItems(this.#store);
      if (!items[0]) throw new NoVaultError();
      const dataKey = await openDataKey(items, items[0].generation, passphrase);
      if (this.#keyring?.assertOpen().generation === dataKey.generation) dataKey.key.fill(0);
      else await this.#enter(dataKey, locks);
    });
  }

  /** Makes a new data key beside whatever is there, if `check` lets it, and runs `initialize` in the same turn. */
  begin(
    passphrase: string | undefined,
    check: (items: Item[]) => void,
    initialize?: KeyringInitializer,
  ): Promise<void> {
    const locks = this.#locks;
    const { random } = this.#sealing;
    return this.#serially(async () => {
      const items = await readItems(this.#store);
      check(items);
      const dataKey = { generation: nextGeneration(items, random), key: random(KEY_BYTES) };
      await saveDataKey(this.#store, dataKey, passphrase, this.#sealing);
      await this.#enter(dataKey, locks, initialize);
    });
  }

  changePassphrase(current: string | undefined, next: string | undefined): Promise<void> {
    return this.run(async (keyring) => {
      // A copy of its own: a lock may wipe the keyring's while the new passphrase is being stretched.
      const dataKey = await openDataKey(keyring.items, keyring.assertOpen().generation, current);
      await wipedAfter(dataKey.key, () => saveDataKey(this.#store, dataKey, next, this.#sealing));
    });
  }

  /** Ends when the store is at rest for good. A process that exits during a call to the keychain aborts. */
  close(): Promise<void> {
    this.#isClosed = true;
    return this.#queue(async () => this.lock());
  }

  lock(): void {
    this.#locks++;
    this.#keyring?.close();
    this.#keyring = undefined;
  }

  /**
   * A lock that came after the request wins: the lid may have closed during the passphrase check. It
   * does not cut `initialize` short, or the new passphrase would open an empty wallet.
   */
  async #enter(dataKey: DataKey, locksAtRequest: number, initialize?: KeyringInitializer): Promise<void> {
    const keyring = new Keyring(this.#store, dataKey, this.#sealing.random);
    this.#keyring?.close();
    this.#keyring = undefined;
    try {
      await keyring.reload();
      await initialize?.(keyring);
      if (this.#locks !== locksAtRequest) throw new VaultLockedError();
      this.#keyring = keyring;
    } catch (error) {
      keyring.close();
      throw error;
    }
  }

  #serially<T>(task: () => Promise<T>): Promise<T> {
    return this.#isClosed ? Promise.reject(new VaultLockedError()) : this.#queue(task);
  }
}
