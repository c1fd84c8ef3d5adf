import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { VaultLockedError, WrongPassphraseError } from '../../../main/vault/errors.ts';
import { WeakPassphraseError } from '../../../main/vault/sealing.ts';
import { NoVaultError } from '../../../main/vault/session.ts';
import { Vault, VaultExistsError } from '../../../main/vault/vault.ts';
import { MemoryStore, QUICK_COST, quickVault } from '../../support/memory-store.ts';
import {
  BACKUP_PASSWORD,
  emptyVault,
  itemOf,
  NEW_PASSPHRASE,
  PASSPHRASE,
  reopened,
  secretsOf,
  stockedVault,
} from '../../support/stocked-vault.ts';

test('the status tells an empty store from a vault with and without a passphrase', async () => {
  const stores = [new MemoryStore(), (await emptyVault()).store, (await emptyVault(PASSPHRASE)).store];
  const statuses = await Promise.all(stores.map((store) => quickVault(store).status()));
  expect(statuses).toEqual(['empty', 'open', 'protected']);
});

test('unlocking an empty store creates nothing', async () => {
  const store = new MemoryStore();
  await expect(reopened(store)).rejects.toThrow(NoVaultError);
  expect(store.writes).toBe(0);
});

test('a vault is created once, even if that is asked twice at the same moment', async () => {
  const store = new MemoryStore();
  const vault = quickVault(store);
  const [first, second] = await Promise.allSettled([vault.create(), vault.create(PASSPHRASE)]);
  expect([first.status, second.reason, store.writes]).toEqual(['fulfilled', expect.any(VaultExistsError), 1]);
});

describe('a passphrase', () => {
  test.each([undefined, '', PASSPHRASE.toUpperCase(), `${PASSPHRASE} `])(
    'is not matched by %j',
    async (typed) => {
      const { store } = await emptyVault(PASSPHRASE);
      const vault = quickVault(store);
      await expect(vault.unlock(typed)).rejects.toThrow(WrongPassphraseError);
      expect(vault.unlocked).toBe(false);
      await vault.unlock(PASSPHRASE);
      expect(vault.unlocked).toBe(true);
    },
  );

  test('matches however the system spells its accents', async () => {
    const { store } = await emptyVault('smörgåsbord'.normalize('NFC'));
    expect((await reopened(store, 'smörgåsbord'.normalize('NFD'))).unlocked).toBe(true);
  });

  test.each(['', '1234567', '        ', '🔑🔑🔑🔑'])('as short as %j is refused', async (passphrase) => {
    const store = new MemoryStore();
    await expect(quickVault(store).create(passphrase)).rejects.toThrow(WeakPassphraseError);
    expect(store.writes).toBe(0);
  });

  test('is stretched over 256 MiB, by parameters that are stored beside the data key', async () => {
    const store = new MemoryStore();
    await new Vault({ store, random: randomBytes }).create(PASSPHRASE);
    expect(store.items.get(itemOf(store, 'data-key'))).toContain('"scrypt":{"logN":18,"r":8,"p":1}');
    expect((await reopened(store, PASSPHRASE)).unlocked).toBe(true);
  });

  test('is asked for again before a secret is shown or exported', async () => {
    const { vault, phraseId, imported } = await stockedVault(PASSPHRASE);
    for (const typed of [undefined, NEW_PASSPHRASE]) {
      await expect(vault.revealPhrase(phraseId, typed)).rejects.toThrow(WrongPassphraseError);
      await expect(vault.revealKey(imported.id, typed)).rejects.toThrow(WrongPassphraseError);
      await expect(vault.exportBackup(BACKUP_PASSWORD, new Uint8Array(), typed)).rejects.toThrow(
        WrongPassphraseError,
      );
    }
  });

  test.each([
    ['set', undefined, NEW_PASSPHRASE],
    ['changed', PASSPHRASE, NEW_PASSPHRASE],
    ['removed', PASSPHRASE, undefined],
  ])('is %s by rewriting one item', async (_, current, next) => {
    const { store, vault } = await stockedVault(current);
    const [secrets, items, writes] = [await secretsOf(vault, current), new Map(store.items), store.writes];
    await vault.changePassphrase(current, next);
    const changed = [...store.items.keys()].filter((name) => store.items.get(name) !== items.get(name));
    expect([changed, store.writes - writes]).toEqual([[itemOf(store, 'data-key')], 1]);
    expect(await vault.status()).toBe(next ? 'protected' : 'open');
    expect(await secretsOf(await reopened(store, next), next)).toEqual(secrets);
  });

  test('no longer unlocks once it is changed', async () => {
    const { store, vault } = await emptyVault(PASSPHRASE);
    await vault.changePassphrase(PASSPHRASE, NEW_PASSPHRASE);
    await expect(reopened(store, PASSPHRASE)).rejects.toThrow(WrongPassphraseError);
  });

  test('stays if the current one is mistyped or the next is too short', async () => {
    const { store, vault } = await emptyVault(PASSPHRASE);
    await expect(vault.changePassphrase('mistyped', undefined)).rejects.toThrow(WrongPassphraseError);
    await expect(vault.changePassphrase(PASSPHRASE, 'short')).rejects.toThrow(WeakPassphraseError);
    expect(store.writes).toBe(1);
  });
});

describe('a lock', () => {
  test('stops all that needs a secret', async () => {
    const { vault, phraseId, derived } = await stockedVault(PASSPHRASE);
    vault.lock();
    const attempts = [
      () => vault.contents(),
      () => vault.signer(derived.id),
      () => vault.deriveKey(phraseId, 'evm'),
      () => vault.removeKey(derived.id),
      () => vault.createLoginKey('until-exit'),
      () => vault.revealPhrase(phraseId, PASSPHRASE),
      () => vault.changePassphrase(PASSPHRASE, undefined),
      () => vault.exportBackup(BACKUP_PASSWORD, new Uint8Array(), PASSPHRASE),
    ];
    for (const attempt of attempts) await expect(async () => attempt()).rejects.toThrow(VaultLockedError);
  });

  test('stops a signer for good, while a second unlock does not', async () => {
    const { vault, evm } = await stockedVault(PASSPHRASE);
    const signer = vault.signer(evm.id);
    await vault.unlock(PASSPHRASE);
    const signature = await signer.signMessage('text');
    vault.lock();
    await vault.unlock(PASSPHRASE);
    await expect(signer.signMessage('text')).rejects.toThrow(VaultLockedError);
    expect(await vault.signer(evm.id).signMessage('text')).toEqual(signature);
  });

  test('wins over an unlock that is under way', async () => {
    const vault = quickVault((await emptyVault(PASSPHRASE)).store);
    const unlocking = vault.unlock(PASSPHRASE);
    vault.lock();
    await expect(unlocking).rejects.toThrow(VaultLockedError);
    expect(vault.unlocked).toBe(false);
  });

  test('in the middle of a passphrase change does not spoil the data key', async () => {
    const { store, vault } = await stockedVault(PASSPHRASE);
    const secrets = await secretsOf(vault, PASSPHRASE);
    // The new salt is drawn after the old passphrase is checked, and before the key is wrapped.
    const locksOnSalt = (length) => {
      changing.lock();
      return randomBytes(length);
    };
    const changing = new Vault({ store, random: locksOnSalt, cost: QUICK_COST });
    await changing.unlock(PASSPHRASE);
    await changing.changePassphrase(PASSPHRASE, NEW_PASSPHRASE);
    expect(changing.unlocked).toBe(false);
    expect(await secretsOf(await reopened(store, NEW_PASSPHRASE), NEW_PASSPHRASE)).toEqual(secrets);
  });
});
