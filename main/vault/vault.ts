import { toHex } from '../../shared/bytes.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import type { SignerId, SignerKind } from '../../shared/ids.ts';
import type { KeyInfo, KeyScheme, LoginKeeping, PhraseId } from '../../shared/keys.ts';
import { type Backup, sealBackup } from './backup.ts';
import { partsOf, signerIdOf } from './derivation.ts';
import { addDerivedKey, addEntries, addPhrase, derivedEntry, schemesOf } from './derived-keys.ts';
import { findUsedKeys, type IsUsed } from './discovery.ts';
import { isRemoved, keyInfoOf, keysAmong, type PhraseInfo, phrasesAmong } from './entry.ts';
import type { Keyring } from './keyring.ts';
import { addMasterKey, type MasterKey, masterKeyOf } from './master-key.ts';
import { MemoryKeys } from './memory-keys.ts';
import type { Phrase } from './phrase.ts';
import { assertOwn, type RecoveryProof, reclaim } from './recovery.ts';
import {
  DEFAULT_COST,
  KEY_BYTES,
  type Random,
  type ScryptCost,
  type SealingOptions,
  wipedAfter,
} from './sealing.ts';
import type { SecretStore } from './secret-store.ts';
import { Session, type VaultStatus } from './session.ts';
import { type Signer, signerOf } from './signer.ts';
import { assertHeld, importKey, privateKeyOf, removeKey } from './stored-keys.ts';

export interface VaultContents {
  phrases: PhraseInfo[];
  keys: KeyInfo[];
  /** Derived keys that the user removed. `deriveKey` with the index brings one back. */
  removed: KeyInfo[];
  /** What still lies under a forgotten passphrase. */
  sealed: { phrases: PhraseInfo[]; keys: KeyInfo[] };
  /** The ids of phrases and keys whose items do not open. Adding one again repairs it. */
  damaged: string[];
}

interface DiscoveryOptions {
  includeRemoved?: boolean;
  /** Told of each path when its search ends. */
  onSearched?: (scheme: KeyScheme, lastIndex: number) => void;
}

export class VaultExistsError extends LatchkeyError {
  override name = 'VaultExistsError';

  constructor() {
    super('There is a wallet here already. Unlock it, or recover it with your phrase or a backup.');
  }
}

export class NotALoginKeyError extends LatchkeyError {
  override name = 'NotALoginKeyError';

  constructor() {
    super('That key is not a login key, so it was kept. It can be removed under Access → Keys.');
  }
}

/** Keeps every secret and hands out signers. Wherever a passphrase is `undefined`, there is none. */
export class Vault {
  readonly #sealing: SealingOptions;
  readonly #session: Session;
  readonly #memory = new MemoryKeys();

  constructor(options: { store: SecretStore; random: Random; cost?: ScryptCost | undefined }) {
    this.#sealing = { random: options.random, cost: options.cost ?? DEFAULT_COST };
    this.#session = new Session(options.store, this.#sealing);
  }

  get unlocked(): boolean {
    return this.#session.unlocked;
  }

  /** The login keys that are written nowhere. */
  get keysInMemory(): SignerId[] {
    return this.#memory.list().map(({ id }) => id);
  }

  status(): Promise<VaultStatus> {
    return this.#session.status();
  }

  /** Leaves the vault unlocked, with no phrase and no key yet. */
  create(passphrase?: string): Promise<void> {
    return this.#session.begin(passphrase, (items) => {
      if (items.length > 0) throw new VaultExistsError();
    });
  }

  unlock(passphrase?: string): Promise<void> {
    return this.#session.unlock(passphrase);
  }

  /** Takes effect at once, ahead of any waiting operation. */
  lock(): void {
    this.#session.lock();
    this.eraseKeysUntilLock();
  }

  /** The part of a lock that ends the logins which last until one. */
  eraseKeysUntilLock(): void {
    this.#memory.lock();
  }

  close(): Promise<void> {
    return this.#session.close();
  }

  /** Sets, changes or removes the passphrase. */
  changePassphrase(current: string | undefined, next: string | undefined): Promise<void> {
    return this.#session.changePassphrase(current, next);
  }

  /** Reads the store, so it is not for polling. */
  contents(): Promise<VaultContents> {
    return this.#session.run((keyring) => {
      const labels = keyring.labels();
      const sealed = keyring.sealed().filter((label) => !isRemoved(label));
      const inMemory = this.#memory.list().filter(({ id }) => !keyring.find(id));
      return {
        phrases: phrasesAmong(labels),
        keys: [...keysAmong(labels.filter((label) => !isRemoved(label))), ...inMemory],
        removed: keysAmong(labels.filter(isRemoved)),
        sealed: { phrases: phrasesAmong(sealed), keys: keysAmong(sealed) },
        damaged: keyring.damaged(),
      };
    });
  }

  /** Derives no key. Adding a phrase twice does no harm. */
  addPhrase(phrase: Phrase): Promise<PhraseId> {
    return this.#session.run((keyring) => addPhrase(keyring, phrase));
  }

  /** The next key, or the one at `index`. The scheme `chr` has one key only. */
  deriveKey(phraseId: PhraseId, scheme: KeyScheme, index?: number): Promise<KeyInfo> {
    return this.#session.run(async (keyring) =>
      keyInfoOf(await addDerivedKey(keyring, phraseId, scheme, index)),
    );
  }

  /** Stores a phrase's used keys and returns the new ones. Other operations go on while it asks. */
  async discover(
    phraseId: PhraseId,
    isUsed: IsUsed,
    { includeRemoved, onSearched }: DiscoveryOptions = {},
  ): Promise<KeyInfo[]> {
    const keyring = await this.#session.run((keyring) => keyring);
    const added: KeyInfo[] = [];
    for (const scheme of schemesOf(keyring.find(phraseId))) {
      const { found: used, lastIndex } = await findUsedKeys(keyring, phraseId, scheme, isUsed);
      onSearched?.(scheme, lastIndex);
      if (used.length === 0) continue;
      await this.#session.run(async () => {
        const wanted = used.filter(({ id }) => {
          const held = keyring.find(id);
          return held?.kind !== 'derived' || (held.removed && includeRemoved);
        });
        await keyring.put(wanted.map(derivedEntry));
        added.push(...keysAmong(wanted));
      });
    }
    return added;
  }

  importKey(privateKey: Uint8Array, kind: SignerKind): Promise<KeyInfo> {
    return this.#session.run((keyring) => importKey(keyring, privateKey, kind));
  }

  /** A derived key's phrase stays. Any other key is gone for good, sealed copies included. */
  async removeKey(id: SignerId): Promise<void> {
    await this.#session.run((keyring) => removeKey(keyring, id));
    this.#memory.erase(id);
  }

  /** Undoes `deriveKey` for a key that nothing has named. Unlike a removed key, it is the next to be derived again. */
  async discardDerivedKey(id: SignerId): Promise<void> {
    await this.#session.run(async (keyring) => {
      if (keyring.find(id)?.kind === 'derived') await keyring.erase(id);
    });
  }

  async createLoginKey(keeping: LoginKeeping): Promise<KeyInfo> {
    this.#session.keyring.assertOpen();
    const secret = this.#sealing.random(KEY_BYTES);
    const label = { kind: 'login', id: signerIdOf(secret, 'chromia') } as const;
    if (keeping !== 'stored') return this.#memory.add(label.id, secret, keeping);
    await wipedAfter(secret, () => this.#session.run((keyring) => keyring.put([{ label, secret }])));
    return keyInfoOf(label);
  }

  /** Does nothing if the key is gone already, and never erases a key of another kind. */
  async eraseLoginKey(id: SignerId): Promise<void> {
    if (this.#memory.erase(id)) return;
    await this.#session.run(async (keyring) => {
      const held = keyring.find(id) ?? keyring.sealed().find((label) => label.id === id);
      if (held && held.kind !== 'login') throw new NotALoginKeyError();
      if (held) await keyring.erase(id);
    });
  }

  revealPhrase(
    id: PhraseId,
    passphrase: string | undefined,
    part: 'words' | 'bip39Passphrase' = 'words',
  ): Promise<string> {
    return this.#session.runConfirmed(passphrase, (keyring) =>
      wipedAfter(keyring.open(id).secret, (secret) =>
        new TextDecoder().decode(partsOf(secret)[part]).normalize(),
      ),
    );
  }

  /** As hex. */
  revealKey(id: SignerId, passphrase: string | undefined): Promise<string> {
    return this.#session.runConfirmed(passphrase, async (keyring) =>
      wipedAfter(await this.#copyOfKey(keyring, id), toHex),
    );
  }

  /** Neither this nor signing reads the store. The signer stops for good at the next lock. */
  signer(id: SignerId): Signer {
    const { keyring } = this.#session;
    if (!this.#memory.has(id)) assertHeld(keyring, id);
    return signerOf(id, () => this.#copyOfKey(keyring, id));
  }

  /** The master keys that are stored by themselves. Each phrase has one as well, under the phrase's id. */
  get masterKeyIds(): string[] {
    return this.#session.keyring.labels().flatMap(({ kind, id }) => (kind === 'master' ? [id] : []));
  }

  createMasterKey(): Promise<string> {
    return this.#session.run((keyring) => addMasterKey(keyring, this.#sealing.random));
  }

  /** Like a signer, it does not read the store. */
  masterKey(id: string): Promise<MasterKey> {
    return masterKeyOf(this.#session.keyring, id, this.#sealing.random);
  }

  /** For a forgotten passphrase or a lost data key. What the proof does not restore stays sealed. */
  recover(proof: RecoveryProof, newPassphrase: string | undefined): Promise<void> {
    return this.#session.begin(
      newPassphrase,
      (items) => assertOwn(proof, items),
      async (keyring) => {
        if (proof.kind === 'phrase') await addPhrase(keyring, proof.phrase);
        if (proof.kind === 'backup') await addEntries(keyring, proof.backup.entries);
      },
    );
  }

  /** Returns the keys that came back from under an earlier passphrase. */
  reclaim(earlierPassphrase: string): Promise<KeyInfo[]> {
    return this.#session.run(async (keyring) => keysAmong(await reclaim(keyring, earlierPassphrase)));
  }

  /** A backup gives away every secret, so it asks for the vault's passphrase as a reveal does. */
  exportBackup(password: string, data: Uint8Array, passphrase: string | undefined): Promise<Uint8Array> {
    return this.#session.runConfirmed(passphrase, (keyring) => {
      const entries = keyring.labels().map(({ id }) => keyring.open(id));
      return sealBackup({ entries, data }, password, this.#sealing).finally(() => {
        for (const { secret } of entries) secret.fill(0);
      });
    });
  }

  /** Adds what `openBackup` found, and replaces nothing. */
  restore({ entries, data }: Backup): Promise<{ added: KeyInfo[]; data: Uint8Array }> {
    return this.#session.run(async (keyring) => ({
      added: keysAmong(await addEntries(keyring, entries)),
      data,
    }));
  }

  async #copyOfKey(keyring: Keyring, id: SignerId): Promise<Uint8Array> {
    keyring.assertOpen();
    return this.#memory.copyOf(id) ?? privateKeyOf(keyring, id);
  }
}
