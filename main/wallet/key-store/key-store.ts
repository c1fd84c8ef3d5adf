import { join } from 'node:path';
import type { StoreKind, VaultStatus } from '../../../shared/contract/vault.ts';
import { LatchkeyError, toFailure } from '../../../shared/errors.ts';
import type { SignerId } from '../../../shared/ids.ts';
import type { LoginKeeping } from '../../../shared/keys.ts';
import { createMutex } from '../../async/mutex.ts';
import { unlessAborted } from '../../async/unless-aborted.ts';
import type { EvmSignature } from '../../postchain/evm.ts';
import { StoreError } from '../../store/errors.ts';
import type { Store } from '../../store/store.ts';
import { MissingDataKeyError, VaultLockedError, WrongPassphraseError } from '../../vault/errors.ts';
import { fileStore } from '../../vault/file-store.ts';
import { NoKeychainError } from '../../vault/keychain-store.ts';
import type { RecoveryProof } from '../../vault/recovery.ts';
import { NoVaultError } from '../../vault/session.ts';
import type { Signer } from '../../vault/signer.ts';
import { Vault, VaultExistsError } from '../../vault/vault.ts';
import type { Announce } from '../calls.ts';
import type { Host } from '../host.ts';
import { BrowserWallets } from './browser-wallets.ts';
import { nameKeys } from './names.ts';
import { readPublicContents, type VaultSummary } from './public-contents.ts';
import { watchedKeychain } from './watched-keychain.ts';

export class NoWalletYetError extends LatchkeyError {
  override name = 'NoWalletYetError';

  constructor() {
    super('There is no wallet here yet. Create one first.');
  }
}

export class UnlistedChangeError extends LatchkeyError {
  override name = 'UnlistedChangeError';

  constructor(cause: StoreError) {
    super(`The change is saved with your keys, but their list here is not up to date. ${cause.message}`, {
      cause,
    });
  }
}

/**
 * The vault, with a public copy of its contents in the database. Reading the keychain may prompt the
 * user, so everything but a secret is answered from that copy.
 */
export class KeyStore {
  readonly browserWallets: BrowserWallets;
  readonly isKeychainBusy: () => boolean;
  readonly #host: Host;
  readonly #store: Store;
  readonly #announce: Announce;
  readonly #vaults: Record<StoreKind, Vault>;
  #kind: StoreKind;
  /** Undefined until a vault has been found or made. */
  #summary: VaultSummary | undefined;
  readonly #serially = createMutex();
  #callsUnderWay = 0;
  #isLockPutOff = false;
  /** Every way to unlock ends in a new copy. */
  #nextCopy = Promise.withResolvers<void>();

  private constructor(host: Host, store: Store, announce: Announce, summary: VaultSummary | undefined) {
    const { random, scryptCost: cost, about } = host;
    // Not under 'vault': the window would ask for its status again, and so bring a dismissed prompt back.
    const keychain = watchedKeychain(host.keychain, () => announce('system'));
    this.isKeychainBusy = keychain.isBusy;
    this.browserWallets = new BrowserWallets(host, announce);
    this.#host = host;
    this.#store = store;
    this.#announce = announce;
    this.#summary = summary;
    this.#kind = summary?.store ?? 'keychain';
    this.#vaults = {
      keychain: new Vault({ store: keychain, random, cost }),
      file: new Vault({ store: fileStore(join(about.dataFolder, 'keys')), random, cost }),
    };
  }

  static async load(host: Host, store: Store, announce: Announce): Promise<KeyStore> {
    // A crash leaves them listed.
    await store.keys.dropErased([]);
    return new KeyStore(host, store, announce, (await store.preferences.all()).vault);
  }

  /** With no passphrase, locking only drops the secrets from memory until they are next needed. */
  get isLocked(): boolean {
    return this.#summary?.hasPassphrase === true && !this.#vault.unlocked;
  }

  /** Whether a secret can be had without reading the keychain. */
  get isOpen(): boolean {
    return this.#vault.unlocked;
  }

  get summary(): VaultSummary {
    return (
      this.#summary ?? {
        store: this.#kind,
        hasPassphrase: false,
        phrases: [],
        sealedKeys: 0,
        damagedItems: 0,
      }
    );
  }

  async status(): Promise<VaultStatus> {
    try {
      if (!this.#summary) await this.#look();
    } catch (error) {
      return {
        state: 'unavailable',
        cause: toFailure(error),
        offersFileStore: error instanceof NoKeychainError,
      };
    }
    const { store, hasPassphrase } = this.summary;
    if (!this.#summary) return { state: 'new', store };
    return this.isLocked ? { state: 'locked', store } : { state: 'open', store, hasPassphrase };
  }

  useFileStore(): void {
    if (this.#summary) throw new VaultExistsError();
    this.#kind = 'file';
    this.#announce('vault');
  }

  async create(passphrase: string | undefined): Promise<void> {
    if (this.#summary) throw new VaultExistsError();
    await this.#vault.create(passphrase);
    await this.#mirror();
  }

  async unlock(passphrase: string | undefined): Promise<void> {
    await this.#vault.unlock(passphrase);
    // A full disk must not keep the user from their phrase.
    await this.#mirror().catch((error: unknown) => {
      if (!(error instanceof StoreError)) throw error;
      this.#host.report(error);
    });
  }

  async whenUnlocked(signal: AbortSignal): Promise<void> {
    while (this.isLocked) await unlessAborted(this.#nextCopy.promise, signal);
  }

  /** A backup's data comes before the list of keys is copied, so that the keys get the names that they had. */
  async recover(proof: RecoveryProof, passphrase: string, restoreData?: () => Promise<void>): Promise<void> {
    await this.#vault.recover(proof, passphrase);
    try {
      await restoreData?.();
    } finally {
      await this.#mirror();
    }
  }

  /** With no passphrase a lock shuts nobody out, so it waits rather than fail what the user has asked for. */
  async serving<Result>(call: () => Promise<Result>): Promise<Result> {
    this.#callsUnderWay++;
    try {
      return await call();
    } finally {
      this.#callsUnderWay--;
      // This call may have set a passphrase.
      if (this.#isLockPutOff && !this.#mayLockWait) this.lock();
    }
  }

  lock(): void {
    const wasLocked = this.isLocked;
    const inMemory = this.#vault.keysInMemory.length;
    this.#isLockPutOff = this.#mayLockWait;
    if (this.#isLockPutOff) this.#vault.eraseKeysUntilLock();
    else this.#vault.lock();
    if (this.#vault.keysInMemory.length < inMemory) this.#dropErased().catch(this.#host.report);
    if (this.isLocked) this.browserWallets.cancel('The wallet was locked meanwhile.');
    if (this.isLocked !== wasLocked) this.#announce('vault');
  }

  /** The keys in memory end with the process, so the list must not outlast it. */
  async close(): Promise<void> {
    await Promise.all(Object.values(this.#vaults).map((vault) => vault.close()));
    await this.#store.keys.dropErased([]);
  }

  /** One that is in memory only goes without opening the vault. */
  async eraseLoginKey(id: SignerId, keeping: LoginKeeping): Promise<void> {
    if (keeping === 'stored') return this.change((vault) => vault.eraseLoginKey(id));
    if (this.#vault.keysInMemory.includes(id)) await this.#vault.eraseLoginKey(id);
    await this.#dropErased();
  }

  /**
   * The vault, ready for use. A wallet with no passphrase has no lock screen to be recovered from, so
   * if its keychain has lost it, a phrase or a backup that the user brings begins it anew.
   */
  async open(brought?: RecoveryProof): Promise<Vault> {
    if (!this.#summary) throw new NoWalletYetError();
    if (this.isLocked) throw new VaultLockedError();
    try {
      if (!this.#vault.unlocked) await this.unlock(undefined);
      // The idle lock may have come while the list of keys was being copied.
      if (!this.#vault.unlocked) await this.#vault.unlock(undefined);
    } catch (error) {
      const isLost = error instanceof NoVaultError || error instanceof MissingDataKeyError;
      if (isLost && brought) await this.#vault.recover(brought, undefined);
      else if (error instanceof WrongPassphraseError) await this.#noteProtected();
      else throw error;
    }
    if (this.isLocked) throw new VaultLockedError();
    return this.#vault;
  }

  /** For whatever changes the vault's contents. The copy follows, even if only a part was done. */
  async change<Result>(work: (vault: Vault) => Promise<Result>, brought?: RecoveryProof): Promise<Result> {
    const vault = await this.open(brought);
    const result = await work(vault).catch(async (error: unknown) => {
      await this.#mirror().catch(this.#host.report);
      throw error;
    });
    await this.#mirror().catch((error: unknown) => {
      if (error instanceof StoreError) throw new UnlistedChangeError(error);
      this.#host.report(error);
    });
    return result;
  }

  async held(): Promise<Set<SignerId>> {
    return new Set((await this.#store.keys.list()).map(({ id }) => id));
  }

  async signer(id: SignerId): Promise<Signer> {
    const key = (await this.#store.keys.list()).find((each) => each.id === id);
    return key?.origin.kind === 'browser' ? this.browserWallets.signer(id) : (await this.open()).signer(id);
  }

  async signMessage(address: SignerId, text: string): Promise<EvmSignature> {
    const signer = await this.signer(address);
    if (signer.kind !== 'evm') throw new Error('Only an EVM key signs a message.');
    return signer.signMessage(text);
  }

  get #vault(): Vault {
    return this.#vaults[this.#kind];
  }

  get #mayLockWait(): boolean {
    return this.#callsUnderWay > 0 && !this.summary.hasPassphrase;
  }

  /** The database knows of no vault: this is a first run, or the data was lost and the keys were not. */
  async #look(): Promise<void> {
    if ((await this.#vaults.file.status()) !== 'empty') this.#kind = 'file';
    const found = await this.#vault.status().catch((error) => {
      // The lock screen says what is missing, and leads to recovery.
      if (error instanceof MissingDataKeyError) return 'protected';
      throw error;
    });
    if (found === 'open') await this.unlock(undefined);
    if (found === 'protected') await this.#noteProtected();
  }

  async #dropErased(): Promise<void> {
    if (await this.#store.keys.dropErased(this.#vault.keysInMemory)) {
      this.#announce('keys', 'accounts', 'access', 'logins', 'proposals');
    }
  }

  #noteProtected(): Promise<void> {
    return this.#note({ ...this.summary, hasPassphrase: true });
  }

  /** In turn, so that an older copy is never written over a newer one. */
  #mirror(): Promise<void> {
    return this.#serially(() => this.#copyContents()).finally(() => {
      this.#nextCopy.resolve();
      this.#nextCopy = Promise.withResolvers();
    });
  }

  async #copyContents(): Promise<void> {
    const { keys, summary } = await readPublicContents(this.#vault, this.#kind, this.summary);
    try {
      await this.#store.keys.mirror(nameKeys(keys, await this.#store.keys.list()));
      await this.#dropErased();
    } finally {
      // Whether the wallet locks must not depend on the disk.
      await this.#note(summary);
    }
  }

  async #note(summary: VaultSummary): Promise<void> {
    this.#summary = summary;
    await this.#store.preferences
      .set({ vault: summary })
      .finally(() => this.#announce('vault', 'keys', 'accounts', 'access', 'logins', 'proposals'));
  }
}
