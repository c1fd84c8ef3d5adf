import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { openBackup } from '../../../main/vault/backup.ts';
import { parseKeyFile } from '../../../main/vault/key-file.ts';
import { parsePhrase } from '../../../main/vault/phrase.ts';
import { parsePrivateKey } from '../../../main/vault/private-key.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { CHR, LEGAL } from '../../support/phrases.ts';
import {
  BACKUP_PASSWORD,
  emptyVault,
  NEW_PASSPHRASE,
  PASSPHRASE,
  reopened,
  secretsOf,
  stockedVault,
} from '../../support/stocked-vault.ts';

describe('no secret', () => {
  const pieces = (text, size) =>
    Array.from({ length: text.length - size + 1 }, (_, i) => text.slice(i, i + size));
  const leaked = (text, secrets) =>
    secrets
      .flatMap((secret) => pieces(secret, 12))
      .filter((piece) => text.toLowerCase().includes(piece.toLowerCase()));

  test('is readable in the store or in a backup', async () => {
    const { store, vault } = await stockedVault(PASSPHRASE);
    const file = Buffer.from(await vault.exportBackup(BACKUP_PASSWORD, Buffer.from(LEGAL), PASSPHRASE));
    const stored = [...store.items].join();
    const decoded = stored.match(/[\w+/]{16,}/g).map((part) => Buffer.from(part, 'base64'));
    const all = Buffer.concat([Buffer.from(stored), ...decoded, file]);
    const secrets = [
      ...Object.values(await secretsOf(vault, PASSPHRASE)),
      PASSPHRASE,
      BACKUP_PASSWORD,
      LEGAL,
    ];
    expect(leaked(all.toString('latin1') + all.toString('hex'), secrets)).toEqual([]);
  });

  test.each([
    ['a key with a stray letter', () => parsePrivateKey(`${CHR.privateKey}g`)],
    ['a key that is too long', () => parsePrivateKey(`${CHR.privateKey}00`)],
    ['a phrase given as a key', () => parsePrivateKey(CHR.words)],
    ['a key given as a phrase', () => parsePhrase(CHR.privateKey)],
    ['a phrase with a slip', () => parsePhrase(CHR.words.replace('table', 'tabel'))],
    ['a phrase with no spaces', () => parsePhrase(CHR.words.replaceAll(' ', ''))],
    ['a phrase with a wrong checksum', () => parsePhrase(CHR.words.replace('picnic', 'picture'))],
    ['a file with a bad key', () => parseKeyFile(Buffer.from(`privkey=${CHR.privateKey}0`))],
    ['a file with a key for its key.id', () => parseKeyFile(Buffer.from(`key.id=${CHR.privateKey}`))],
    ['a key file given as a backup', () => openBackup(Buffer.from(CHR.privateKey), PASSPHRASE)],
    ['a mistyped passphrase', async () => reopened((await emptyVault(NEW_PASSPHRASE)).store, PASSPHRASE)],
    [
      "another wallet's phrase",
      async () =>
        (await stockedVault()).vault.recover({ kind: 'phrase', phrase: parsePhrase(CHR.words) }, PASSPHRASE),
    ],
  ])('is in the error for %s', async (_, attempt) => {
    const error = await (async () => attempt())().catch((error) => error);
    expect(error).toBeInstanceOf(LatchkeyError);
    const secrets = [CHR.privateKey, CHR.words, CHR.words.replaceAll(' ', ''), PASSPHRASE];
    expect(leaked(inspect(error, { showHidden: true, depth: 10 }), secrets)).toEqual([]);
  });
});
