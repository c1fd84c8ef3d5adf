import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { openBackup, sealBackup } from '../../../main/vault/backup.ts';
import { phraseIdOf } from '../../../main/vault/derivation.ts';
import { NotInVaultError, VaultLockedError, WrongPassphraseError } from '../../../main/vault/errors.ts';
import { parsePhrase } from '../../../main/vault/phrase.ts';
import { ForeignBackupError, ForeignPhraseError } from '../../../main/vault/recovery.ts';
import { WeakPassphraseError } from '../../../main/vault/sealing.ts';
import { ForgedBackupError } from '../../../main/vault/verify-entries.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { QUICK_COST, quickVault } from '../../support/memory-store.ts';
import { ABANDON, CHR, CHR_UNCHECKED, LEGAL } from '../../support/phrases.ts';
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

const byPhrase = (words = ABANDON) => ({ kind: 'phrase', phrase: parsePhrase(words) });

async function byBackupOf(vault) {
  const file = await vault.exportBackup(BACKUP_PASSWORD, new Uint8Array(), PASSPHRASE);
  return { kind: 'backup', backup: await openBackup(file, BACKUP_PASSWORD) };
}

async function forgotten() {
  const stocked = await stockedVault(PASSPHRASE);
  const secrets = await secretsOf(stocked.vault, PASSPHRASE);
  return { ...stocked, secrets, before: stocked.vault, vault: quickVault(stocked.store) };
}

describe('with the passphrase forgotten', () => {
  test('the phrase brings back its keys under a new one, and the others stay sealed', async () => {
    const { store, vault, derived, evm, imported, login } = await forgotten();
    await vault.recover(byPhrase(), NEW_PASSPHRASE);
    expect(vault.unlocked).toBe(true);
    expect(await (await reopened(store, NEW_PASSPHRASE)).contents()).toMatchObject({
      keys: [derived, evm],
      sealed: { phrases: [], keys: [imported, login] },
    });
    expect(() => vault.signer(imported.id)).toThrow(NotInVaultError);
    await expect(reopened(store, PASSPHRASE)).rejects.toThrow(WrongPassphraseError);
  });

  test('the phrase brings back a key far beyond the reach of a search, but no removed one', async () => {
    const { vault, before, phraseId, derived, evm } = await forgotten();
    const far = await before.deriveKey(phraseId, 'chromia', 1000);
    await before.removeKey(evm.id);
    await vault.recover(byPhrase(), NEW_PASSPHRASE);
    expect(await vault.contents()).toMatchObject({ keys: [derived, far], removed: [evm] });
  });

  test('a backup brings back all that it holds, and later keys stay sealed', async () => {
    const { vault, before, secrets } = await forgotten();
    const proof = await byBackupOf(before);
    const later = await before.importKey(fromHex(CHR_UNCHECKED.privateKey), 'chromia');
    await vault.recover(proof, NEW_PASSPHRASE);
    expect(await secretsOf(vault, NEW_PASSPHRASE)).toEqual(secrets);
    expect((await vault.contents()).sealed.keys).toEqual([later]);
  });

  test('a backup brings back the keys that were derived after it was made', async () => {
    const { vault, before, phraseId } = await forgotten();
    const proof = await byBackupOf(before);
    const later = await before.deriveKey(phraseId, 'evm');
    await vault.recover(proof, NEW_PASSPHRASE);
    expect((await vault.contents()).keys).toContainEqual(later);
    expect((await vault.contents()).sealed.keys).toEqual([]);
  });

  test("another wallet's phrase or backup, or a short new passphrase, changes nothing", async () => {
    const { store, vault } = await forgotten();
    const other = (await emptyVault()).vault;
    await other.addPhrase(parsePhrase(LEGAL));
    const { writes } = store;
    await expect(vault.recover(byPhrase(LEGAL), NEW_PASSPHRASE)).rejects.toThrow(ForeignPhraseError);
    await expect(vault.recover(await byBackupOf(other), NEW_PASSPHRASE)).rejects.toThrow(ForeignBackupError);
    await expect(vault.recover(byPhrase(), 'short')).rejects.toThrow(WeakPassphraseError);
    expect([store.writes, vault.unlocked]).toEqual([writes, false]);
  });

  test("a stranger's backup that only names this wallet's ids is no proof", async () => {
    const { store, vault, phraseId, derived, imported, login } = await forgotten();
    const words = Buffer.from(LEGAL);
    const theirs = { label: { kind: 'phrase', id: phraseIdOf(words), chrOnly: false }, secret: words };
    const secret = new Uint8Array(32).fill(7);
    const derivedFrom = (phraseId) => ({
      label: { kind: 'derived', id: derived.id, phraseId, scheme: 'chromia', index: 0, removed: false },
      secret: new Uint8Array(),
    });
    const recoverWith = async (entry) => {
      const forged = { entries: [theirs, entry], data: new Uint8Array() };
      const file = await sealBackup(forged, BACKUP_PASSWORD, { random: randomBytes, cost: QUICK_COST });
      await vault.recover(
        { kind: 'backup', backup: await openBackup(file, BACKUP_PASSWORD) },
        NEW_PASSPHRASE,
      );
    };
    const { writes } = store;
    for (const entry of [
      { label: { kind: 'imported', id: imported.id }, secret },
      { label: { kind: 'imported', id: derived.id }, secret: new Uint8Array() },
      { label: { kind: 'login', id: login.id }, secret },
      { label: { kind: 'master', id: 'AB'.repeat(32) }, secret },
      { label: { kind: 'phrase', id: phraseId, chrOnly: false }, secret: words },
      derivedFrom(theirs.label.id),
    ]) {
      await expect(recoverWith(entry)).rejects.toThrow(ForgedBackupError);
    }
    await expect(recoverWith(derivedFrom(phraseId))).rejects.toThrow(ForeignBackupError);
    expect([store.writes, vault.unlocked]).toEqual([writes, false]);
  });

  test('starting again with no proof opens nothing and erases nothing', async () => {
    const { store, vault, phraseId } = await forgotten();
    const items = [...store.items];
    await vault.recover({ kind: 'nothing' }, undefined);
    expect(await vault.contents()).toMatchObject({ keys: [], sealed: { phrases: [{ id: phraseId }] } });
    expect([...store.items]).toEqual(expect.arrayContaining(items));
  });

  test('a lock during the recovery leaves the vault recovered, and locked', async () => {
    const { vault, derived, evm } = await forgotten();
    const recovering = vault.recover(byPhrase(), NEW_PASSPHRASE);
    vault.lock();
    await expect(recovering).rejects.toThrow(VaultLockedError);
    expect(vault.unlocked).toBe(false);
    await vault.unlock(NEW_PASSPHRASE);
    expect((await vault.contents()).keys).toEqual([derived, evm]);
  });
});

describe('a sealed key', () => {
  test('is reclaimed once the old passphrase is remembered', async () => {
    const { store, vault, secrets, imported, login } = await forgotten();
    await vault.recover(byPhrase(), NEW_PASSPHRASE);
    await expect(vault.reclaim(NEW_PASSPHRASE)).rejects.toThrow(WrongPassphraseError);
    expect(await vault.reclaim(PASSPHRASE)).toEqual([imported, login]);
    expect(await secretsOf(await reopened(store, NEW_PASSPHRASE), NEW_PASSPHRASE)).toEqual(secrets);
    expect([...store.items.keys()].filter((name) => name.startsWith('1-'))).toEqual([
      itemOf(store, 'data-key'),
    ]);
  });

  test('is reclaimed by its own passphrase, however many were forgotten since', async () => {
    const { vault, imported, login } = await forgotten();
    await vault.recover(byPhrase(), NEW_PASSPHRASE);
    const second = await vault.createLoginKey('stored');
    for (let times = 0; times < 10; times++) await vault.recover(byPhrase(), `forgotten ${times}`);
    await vault.unlock('forgotten 9');
    expect(await vault.reclaim(PASSPHRASE)).toEqual([imported, login]);
    expect(await vault.reclaim(NEW_PASSPHRASE)).toEqual([second]);
  });

  test('is no longer sealed once it is imported again, or removed', async () => {
    const { vault, login } = await forgotten();
    await vault.recover(byPhrase(), NEW_PASSPHRASE);
    await vault.importKey(fromHex(CHR.privateKey), 'chromia');
    await vault.eraseLoginKey(login.id);
    expect((await vault.contents()).sealed.keys).toEqual([]);
    expect(await vault.reclaim(PASSPHRASE)).toEqual([]);
  });
});
