import { describe, expect, test } from 'vitest';
import { InvalidPrivateKeyError } from '../../../main/postchain/signature.ts';
import { NotInVaultError, VaultLockedError } from '../../../main/vault/errors.ts';
import { NotSavedError } from '../../../main/vault/items.ts';
import { parsePhrase } from '../../../main/vault/phrase.ts';
import { NotALoginKeyError } from '../../../main/vault/vault.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { ABANDON, CHR, keyByEthers } from '../../support/phrases.ts';
import { emptyVault, itemOf, reopened, secretsOf, stockedVault } from '../../support/stocked-vault.ts';

const DIGEST = new Uint8Array(32).fill(1);
const heldBy = async (vault) => (await vault.contents()).keys;

test('every key is there after a restart, marked with where it came from', async () => {
  const { store, phraseId, derived, evm, imported, login } = await stockedVault();
  const vault = await reopened(store);
  expect(await vault.contents()).toEqual({
    phrases: [{ id: phraseId, chrOnly: false }],
    keys: [derived, evm, { id: CHR.publicKey, origin: { kind: 'imported' } }, login],
    removed: [],
    sealed: { phrases: [], keys: [] },
    damaged: [],
  });
  expect(await secretsOf(vault)).toMatchObject({ [phraseId]: ABANDON, [imported.id]: CHR.privateKey });
});

test('adding a phrase or a key twice changes nothing', async () => {
  const { store, vault, phraseId, imported, derived } = await stockedVault();
  const before = new Map(store.items);
  expect(await vault.addPhrase(parsePhrase(ABANDON))).toBe(phraseId);
  expect(await vault.importKey(fromHex(CHR.privateKey), 'chromia')).toEqual(imported);
  expect(await vault.importKey(fromHex(keyByEthers(ABANDON, 'chromia', 0).privateKey), 'chromia')).toEqual(
    derived,
  );
  expect(store.items).toEqual(before);
});

test('a key imported for EVM has the address that ethers gives it', async () => {
  const { vault } = await emptyVault();
  const { id, privateKey } = keyByEthers(ABANDON, 'evm', 4);
  expect(await vault.importKey(fromHex(privateKey), 'evm')).toEqual({ id, origin: { kind: 'imported' } });
  expect(vault.signer(id).kind).toBe('evm');
});

test('bytes that are no key are not stored', async () => {
  const { vault } = await emptyVault();
  await expect(vault.importKey(new Uint8Array(32), 'chromia')).rejects.toThrow(InvalidPrivateKeyError);
  expect(await heldBy(vault)).toEqual([]);
});

test('a key that cannot be read back is not handed out', async () => {
  const { store, vault } = await emptyVault();
  store.dropsWrites = true;
  await expect(vault.importKey(fromHex(CHR.privateKey), 'chromia')).rejects.toThrow(NotSavedError);
  await expect(vault.createLoginKey('stored')).rejects.toThrow(NotSavedError);
  expect(() => vault.signer(CHR.publicKey)).toThrow(NotInVaultError);
});

test('signing does not read the keychain', async () => {
  const { store, vault, derived, imported } = await stockedVault();
  const { reads } = store;
  for (const { id } of [derived, imported])
    expect(await vault.signer(id).signDigest(DIGEST)).toHaveLength(64);
  expect(store.reads).toBe(reads);
});

describe('removing', () => {
  test('an imported key erases its item and stops its signer', async () => {
    const { store, vault, imported } = await stockedVault();
    const signer = vault.signer(imported.id);
    await vault.removeKey(imported.id);
    expect(itemOf(store, imported.id)).toBeUndefined();
    await expect(signer.signDigest(DIGEST)).rejects.toThrow(NotInVaultError);
  });

  test('a derived key keeps its phrase, from which its number brings it back', async () => {
    const { vault, phraseId, derived } = await stockedVault();
    await vault.removeKey(derived.id);
    expect(await heldBy(vault)).not.toContainEqual(derived);
    expect((await vault.contents()).removed).toEqual([derived]);
    expect(() => vault.signer(derived.id)).toThrow(NotInVaultError);
    await vault.deriveKey(phraseId, 'chromia', 0);
    expect(await heldBy(vault)).toContainEqual(derived);
  });

  test('fails if the keychain keeps the item', async () => {
    const { store, vault, imported } = await stockedVault();
    store.dropsWrites = true;
    await expect(vault.removeKey(imported.id)).rejects.toThrow(NotSavedError);
  });
});

describe('a login key', () => {
  test.each([
    { keeping: 'until-lock', writes: 0, afterLock: false, afterRestart: false },
    { keeping: 'until-exit', writes: 0, afterLock: true, afterRestart: false },
    { keeping: 'stored', writes: 1, afterLock: true, afterRestart: true },
  ])('that is kept $keeping lasts that long', async ({ keeping, ...expected }) => {
    const { store, vault } = await emptyVault();
    const before = store.writes;
    const key = await vault.createLoginKey(keeping);
    expect(await vault.signer(key.id).signDigest(DIGEST)).toHaveLength(64);
    vault.lock();
    expect(() => vault.signer(key.id)).toThrow(VaultLockedError);
    await vault.unlock();
    expect({
      writes: store.writes - before,
      afterLock: (await heldBy(vault)).length === 1,
      afterRestart: (await heldBy(await reopened(store))).length === 1,
    }).toEqual(expected);
  });

  test.each(['until-lock', 'until-exit', 'stored'])(
    'that is kept %s can be erased, twice too',
    async (keeping) => {
      const { vault } = await emptyVault();
      const { id } = await vault.createLoginKey(keeping);
      const signer = vault.signer(id);
      await vault.eraseLoginKey(id);
      await vault.eraseLoginKey(id);
      expect(await heldBy(vault)).toEqual([]);
      await expect(signer.signDigest(DIGEST)).rejects.toThrow(NotInVaultError);
    },
  );

  test('is the only kind of key that a logout erases', async () => {
    const { vault, derived, imported } = await stockedVault();
    for (const { id } of [derived, imported])
      await expect(vault.eraseLoginKey(id)).rejects.toThrow(NotALoginKeyError);
    expect(await heldBy(vault)).toHaveLength(4);
  });
});
