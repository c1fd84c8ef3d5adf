import { expect, test } from 'vitest';
import { ed25519Verify } from '../../../main/ed25519.ts';
import { openBackup } from '../../../main/vault/backup.ts';
import { toHex } from '../../../shared/bytes.ts';
import { BACKUP_PASSWORD, emptyVault, reopened, stockedVault } from '../../support/stocked-vault.ts';

const TEXT = Buffer.from('for my eyes');

test("a phrase's master key is SLIP-10's, as worked out with Python and OpenSSL", async () => {
  const { vault, phraseId } = await stockedVault();
  const master = await vault.masterKey(phraseId);
  expect(toHex(master.publicKey)).toBe('D1EB54248C6846B4CFADFF6BF6BC4A855ED4997F1E8443105CC5173894E4D631');
  expect(ed25519Verify(await master.sign(TEXT), TEXT, master.publicKey)).toBe(true);
});

test('what a master key seals opens with that key alone, on any computer, and in its own context', async () => {
  const [here, there] = [await stockedVault(), await stockedVault()];
  const sealed = await (await here.vault.masterKey(here.phraseId)).withCipher(({ seal }) => seal(TEXT, 'a'));
  const opened = async (id, context) =>
    (await there.vault.masterKey(id)).withCipher(({ open }) => open(sealed, context));
  expect(await opened(there.phraseId, 'a')).toEqual(TEXT);
  expect(await opened(there.phraseId, 'b')).toBeUndefined();
  expect(await opened(await there.vault.createMasterKey(), 'a')).toBeUndefined();
});

test('a master key stops at a lock, and no other key stands in for one', async () => {
  const { vault, phraseId, imported } = await stockedVault();
  await expect(vault.masterKey(imported.id)).rejects.toThrow('does not hold that relay key');
  const master = await vault.masterKey(phraseId);
  vault.lock();
  await expect(master.sign(TEXT)).rejects.toMatchObject({ name: 'VaultLockedError' });
});

test('a master key without a phrase is stored, is no signer of transactions, and comes back from a backup', async () => {
  const { store, vault } = await emptyVault();
  const id = await vault.createMasterKey();
  expect((await reopened(store)).masterKeyIds).toEqual([id]);
  expect((await vault.contents()).keys).toEqual([]);

  const other = await emptyVault();
  await other.vault.restore(
    await openBackup(await vault.exportBackup(BACKUP_PASSWORD, new Uint8Array()), BACKUP_PASSWORD),
  );
  expect(toHex((await other.vault.masterKey(id)).publicKey)).toBe(id);
});
