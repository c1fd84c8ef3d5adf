import { hash, randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import {
  AlteredBackupError,
  BackupTooLargeError,
  MAX_BACKUP_BYTES,
  NotABackupError,
  openBackup,
  TruncatedBackupError,
  WrongBackupPasswordError,
} from '../../../main/vault/backup.ts';
import { NewerFormatError } from '../../../main/vault/errors.ts';
import { parsePhrase } from '../../../main/vault/phrase.ts';
import { WeakPassphraseError } from '../../../main/vault/sealing.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { CHR, LEGAL } from '../../support/phrases.ts';
import {
  BACKUP_PASSWORD,
  damage,
  emptyVault,
  NEW_PASSPHRASE,
  PASSPHRASE,
  reopened,
  secretsOf,
  stockedVault,
} from '../../support/stocked-vault.ts';

const DATA = new Uint8Array([10, 0, 255, 13, 10, ...randomBytes(100)]);
const source = await stockedVault(PASSPHRASE);
const file = Buffer.from(await source.vault.exportBackup(BACKUP_PASSWORD, DATA, PASSPHRASE));
const open = (bytes) => openBackup(bytes, BACKUP_PASSWORD);

/** The backup with its payload edited, in a frame that is right for the result. */
function reframed(edit) {
  const payload = Buffer.from(edit(file.subarray(52).toString('latin1')), 'latin1');
  const frame = Buffer.concat([file.subarray(0, 20), hash('sha256', payload, 'buffer')]);
  frame.writeUInt32BE(payload.length, 16);
  return Buffer.concat([frame, payload]);
}

describe('a restore', () => {
  test('gives another computer every key and the data, with the password alone', async () => {
    const { store, vault } = await emptyVault(NEW_PASSPHRASE);
    const { keys } = await source.vault.contents();
    expect(await vault.restore(await open(file))).toEqual({ added: keys, data: DATA });
    expect(await secretsOf(await reopened(store, NEW_PASSPHRASE), NEW_PASSPHRASE)).toEqual(
      await secretsOf(source.vault, PASSPHRASE),
    );
  });

  test('adds to what is there and replaces nothing', async () => {
    const { store, vault } = await emptyVault();
    await vault.deriveKey(await vault.addPhrase(parsePhrase(LEGAL)), 'evm');
    await vault.importKey(fromHex(CHR.privateKey), 'chromia');
    const items = [...store.items];
    expect((await vault.restore(await open(file))).added).toEqual([source.derived, source.evm, source.login]);
    expect([...store.items]).toEqual(expect.arrayContaining(items));

    const { writes } = store;
    expect((await vault.restore(await open(file))).added).toEqual([]);
    expect(store.writes).toBe(writes);
  });

  test('brings back keys that were removed or damaged since', async () => {
    const store = source.store.restarted();
    damage(store, source.login.id);
    const vault = await reopened(store, PASSPHRASE);
    await vault.removeKey(source.evm.id);
    await vault.removeKey(source.imported.id);
    expect((await vault.restore(await open(file))).added).toEqual([
      source.evm,
      source.imported,
      source.login,
    ]);
  });

  test('does not remove a key that was removed where the backup was made', async () => {
    const [there, here] = [await stockedVault(), await stockedVault()];
    await there.vault.removeKey(there.evm.id);
    await here.vault.restore(await open(await there.vault.exportBackup(BACKUP_PASSWORD, DATA, undefined)));
    expect((await here.vault.contents()).keys).toContainEqual(here.evm);
  });
});

test('a login key that lives in memory is in no backup', async () => {
  const { vault } = await emptyVault();
  await vault.createLoginKey('until-exit');
  expect((await open(await vault.exportBackup(BACKUP_PASSWORD, DATA, undefined))).entries).toEqual([]);
});

test('a backup needs a password as long as a passphrase', async () => {
  await expect(source.vault.exportBackup('short', DATA, PASSPHRASE)).rejects.toThrow(WeakPassphraseError);
});

describe('a file is named for what it is', () => {
  test("under the wallet's passphrase instead of its password", async () => {
    await expect(openBackup(file, PASSPHRASE)).rejects.toThrow(WrongBackupPasswordError);
  });

  test('cut off after any byte', async () => {
    for (let length = 1; length < file.length; length++) {
      await expect(open(file.subarray(0, length))).rejects.toThrow(TruncatedBackupError);
    }
  });

  test('with any byte changed', async () => {
    for (let at = 0; at < file.length; at++) {
      const changed = file.map((byte, i) => (i === at ? byte ^ 1 : byte));
      await expect(open(changed)).rejects.toThrow(at < 15 ? NotABackupError : AlteredBackupError);
    }
  });

  test.each([
    ['empty', Buffer.alloc(0), NotABackupError],
    ['of another kind', Buffer.from('name,amount\nRent,12.5\n'), NotABackupError],
    ['compressed', gzipSync(file), NotABackupError],
    ['with a line break added', Buffer.concat([file, Buffer.from('\n')]), AlteredBackupError],
    [
      'transferred as text',
      Buffer.from(file.toString('latin1').replaceAll('\n', '\r\n'), 'latin1'),
      AlteredBackupError,
    ],
    [
      'with its contents edited',
      reframed((payload) => `${payload.slice(0, -40)}${payload.slice(-39)}`),
      AlteredBackupError,
    ],
    ['with its header edited', reframed((payload) => payload.replace('{', '{ ')), AlteredBackupError],
    [
      'asking for endless stretching',
      reframed((payload) => payload.replace('"logN":4', '"logN":40')),
      AlteredBackupError,
    ],
    ['of a newer version', reframed(() => '{"version":3}\nof another layout'), NewerFormatError],
  ])('%s', async (_, bytes, error) => {
    await expect(open(bytes)).rejects.toThrow(error);
  });

  test('over the size limit', async () => {
    const huge = new Uint8Array(MAX_BACKUP_BYTES + 1);
    huge.set(file);
    await expect(open(huge)).rejects.toThrow(BackupTooLargeError);
  });
});
