import { describe, expect, test } from 'vitest';
import { openBackup } from '../../../main/vault/backup.ts';
import { DamagedItemError, MissingDataKeyError, NewerFormatError } from '../../../main/vault/errors.ts';
import { parsePhrase } from '../../../main/vault/phrase.ts';
import { VaultExistsError } from '../../../main/vault/vault.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { Killed, quickVault } from '../../support/memory-store.ts';
import { ABANDON, CHR, CHR_UNCHECKED, LEGAL } from '../../support/phrases.ts';
import {
  BACKUP_PASSWORD,
  damage,
  emptyVault,
  itemOf,
  NEW_PASSPHRASE,
  PASSPHRASE,
  reopened,
  secretsOf,
  stockedVault,
} from '../../support/stocked-vault.ts';

const PROOF = { kind: 'phrase', phrase: parsePhrase(ABANDON) };

describe('a missing data key', () => {
  test('is an error that a retry gets past, and never a reason to make a new one', async () => {
    const { store, vault: running, phraseId } = await stockedVault();
    const [vault, { writes }] = [quickVault(store), store];
    store.hides = (name) => name.endsWith('data-key');
    await expect(vault.status()).rejects.toThrow(MissingDataKeyError);
    await expect(vault.unlock()).rejects.toThrow(MissingDataKeyError);
    await expect(vault.create()).rejects.toThrow(VaultExistsError);
    await expect(running.deriveKey(phraseId, 'evm')).rejects.toThrow(MissingDataKeyError);
    expect(store.writes).toBe(writes);

    store.hides = () => false;
    await vault.unlock();
    expect((await vault.contents()).keys).toHaveLength(4);
  });

  test('that is gone for good is got past with the phrase', async () => {
    const { store, derived, evm } = await stockedVault();
    store.items.delete(itemOf(store, 'data-key'));
    await quickVault(store).recover(PROOF, undefined);
    expect((await (await reopened(store)).contents()).keys).toEqual([derived, evm]);
  });

  test('is not overwritten even if the keychain hides the whole wallet', async () => {
    const { store, vault } = await stockedVault(PASSPHRASE);
    const [secrets, hidden] = [await secretsOf(vault, PASSPHRASE), new Set(store.items.keys())];
    store.hides = (name) => hidden.has(name);
    await quickVault(store).create(PASSPHRASE);
    store.hides = () => false;
    expect(await secretsAfterRestart(store)).toEqual(secrets);
  });
});

describe('a damaged item', () => {
  test('spares the other keys, and is repaired by importing its key again', async () => {
    const { store, imported } = await stockedVault();
    damage(store, imported.id);
    const vault = await reopened(store);
    expect(await vault.contents()).toMatchObject({ keys: { length: 3 }, damaged: [imported.id] });
    expect(() => vault.signer(imported.id)).toThrow(DamagedItemError);
    await vault.importKey(fromHex(CHR.privateKey), 'chromia');
    expect(await vault.contents()).toMatchObject({ keys: { length: 4 }, damaged: [] });
  });

  test('of a phrase stops its keys until the phrase is entered again', async () => {
    const { store, phraseId, evm } = await stockedVault();
    damage(store, phraseId);
    const vault = await reopened(store);
    await expect(vault.signer(evm.id).signMessage('text')).rejects.toThrow(DamagedItemError);
    await vault.addPhrase(parsePhrase(ABANDON));
    expect(await vault.signer(evm.id).signMessage('text')).toHaveLength(3);
  });

  test('of the data key is not taken for a wrong passphrase', async () => {
    const { store } = await stockedVault(PASSPHRASE);
    damage(store, 'data-key');
    await expect(reopened(store, PASSPHRASE)).rejects.toThrow(DamagedItemError);
  });

  test("is what one key's item is under the name of another", async () => {
    const { store, imported, login } = await stockedVault();
    store.items.set(itemOf(store, imported.id), store.items.get(itemOf(store, login.id)));
    expect((await (await reopened(store)).contents()).damaged).toEqual([imported.id]);
  });
});

test('a store with one item of a newer version is refused untouched', async () => {
  const { store, vault: running, imported } = await stockedVault();
  store.items.set('unheard-of', 'v3 of another layout');
  const [vault, { writes }] = [quickVault(store), store];
  const attempts = [
    () => vault.status(),
    () => vault.unlock(),
    () => vault.create(),
    () => vault.recover(PROOF, NEW_PASSPHRASE),
    () => running.removeKey(imported.id),
  ];
  for (const attempt of attempts) await expect(attempt()).rejects.toThrow(NewerFormatError);
  expect(store.writes).toBe(writes);
});

test('a keychain that fails for a while fails that operation alone', async () => {
  const { store, vault, phraseId } = await stockedVault();
  store.failure = new Error('The keychain is locked.');
  await expect(vault.deriveKey(phraseId, 'evm')).rejects.toBe(store.failure);
  store.failure = undefined;
  expect((await vault.deriveKey(phraseId, 'evm')).origin.index).toBe(1);
});

/** All that a user who knows both passphrases, and has neither phrase nor backup, can get at. */
async function secretsAfterRestart(killed) {
  const vault = quickVault(killed.restarted());
  const opens = (passphrase) => vault.unlock(passphrase).then(() => passphrase);
  const passphrase = await opens(NEW_PASSPHRASE).catch(() => opens(PASSPHRASE));
  if ((await vault.contents()).sealed.keys.length > 0) await vault.reclaim(PASSPHRASE);
  expect((await vault.contents()).damaged).toEqual([]);
  return secretsOf(vault, passphrase);
}

describe('a kill after any write loses no key', async () => {
  const { store: stocked, vault, phraseId } = await stockedVault(PASSPHRASE);
  const secrets = await secretsOf(vault, PASSPHRASE);
  const backupOf = async (vault) =>
    openBackup(await vault.exportBackup(BACKUP_PASSWORD, new Uint8Array(), PASSPHRASE), BACKUP_PASSWORD);
  const { vault: other } = await emptyVault();
  await other.deriveKey(await other.addPhrase(parsePhrase(LEGAL)), 'evm');
  const [own, foreign] = [await backupOf(vault), await backupOf(other)];

  test.each([
    ['a passphrase change', 1, (vault) => vault.changePassphrase(PASSPHRASE, NEW_PASSPHRASE)],
    ['an import', 1, (vault) => vault.importKey(fromHex(CHR_UNCHECKED.privateKey), 'evm')],
    ['a new key', 1, (vault) => vault.deriveKey(phraseId, 'chr')],
    ['a restore', 2, (vault) => vault.restore({ ...foreign, entries: foreign.entries.toReversed() })],
    ['a recovery by backup', 11, (vault) => vault.recover({ kind: 'backup', backup: own }, NEW_PASSPHRASE)],
    [
      'a recovery by phrase and a reclaim',
      11,
      (vault) => vault.recover(PROOF, NEW_PASSPHRASE).then(() => vault.reclaim(PASSPHRASE)),
    ],
  ])('in %s', async (_, writes, operation) => {
    for (let landed = 0; landed <= writes + 1; landed++) {
      const store = stocked.restarted();
      const vault = await reopened(store, PASSPHRASE);
      store.dieAfter(landed);
      if (landed <= writes) await expect(operation(vault)).rejects.toThrow(Killed);
      else await operation(vault);
      expect(await secretsAfterRestart(store)).toMatchObject(secrets);
    }
  });
});
