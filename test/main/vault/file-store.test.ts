import { mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { PassphraseRequiredError } from '../../../main/vault/data-key.ts';
import { FileStoreError, fileStore } from '../../../main/vault/file-store.ts';
import { quickVault } from '../../support/memory-store.ts';
import { emptyVault, PASSPHRASE, reopened, secretsOf, stockedVault } from '../../support/stocked-vault.ts';

function unmadeFolder() {
  const parent = mkdtempSync(join(tmpdir(), 'latchkey-keys-'));
  onTestFinished(() => rmSync(parent, { recursive: true }));
  return join(parent, 'Mina nycklar (2) å');
}

test('keys are kept across a restart, in files that only their owner may read', async () => {
  const folder = unmadeFolder();
  const { vault, login } = await stockedVault(PASSPHRASE, fileStore(folder));
  await vault.removeKey(login.id);
  const secrets = await secretsOf(vault, PASSPHRASE);
  expect(await secretsOf(await reopened(fileStore(folder), PASSPHRASE), PASSPHRASE)).toEqual(secrets);

  const files = readdirSync(folder).map((name) => join(folder, name));
  expect(files).toHaveLength(5);
  const openToOthers = [folder, ...files].filter((path) => statSync(path).mode & 0o077);
  if (process.platform !== 'win32') expect(openToOthers).toEqual([]);
});

test('a passphrase is compulsory', async () => {
  const store = fileStore(unmadeFolder());
  await expect(quickVault(store).create()).rejects.toThrow(PassphraseRequiredError);
  expect(await quickVault(store).status()).toBe('empty');
  const { vault } = await emptyVault(PASSPHRASE, store);
  await expect(vault.changePassphrase(PASSPHRASE, undefined)).rejects.toThrow(PassphraseRequiredError);
  await expect(vault.recover({ kind: 'nothing' }, undefined)).rejects.toThrow(PassphraseRequiredError);
});

test('half a write that a kill left behind is ignored, and then cleared away', async () => {
  const folder = unmadeFolder();
  await stockedVault(PASSPHRASE, fileStore(folder));
  writeFileSync(join(folder, 'unfinished'), 'v1 0123');
  const vault = await reopened(fileStore(folder), PASSPHRASE);
  await vault.createLoginKey('stored');
  expect(await vault.contents()).toMatchObject({ keys: { length: 5 }, damaged: [] });
  expect(readdirSync(folder)).not.toContain('unfinished');
});

test("a file manager's litter in the folder is no part of the wallet", async () => {
  const folder = unmadeFolder();
  await stockedVault(PASSPHRASE, fileStore(folder));
  const [name] = readdirSync(folder);
  for (const litter of ['.DS_Store', `._${name}`, name.replace('.item', ' - Copy.item')]) {
    writeFileSync(join(folder, litter), '\0\x05\x16');
  }
  const vault = await reopened(fileStore(folder), PASSPHRASE);
  expect(await vault.contents()).toMatchObject({ keys: { length: 4 }, damaged: [] });
});

test('a folder that cannot be read is an error that names it, not an empty wallet', async () => {
  const folder = unmadeFolder();
  writeFileSync(folder, 'a file in its place');
  const status = quickVault(fileStore(folder)).status();
  await expect(status).rejects.toThrow(FileStoreError);
  await expect(status).rejects.toThrow(`The keys in ${folder} could not be reached (ENOTDIR). Check that`);
});
