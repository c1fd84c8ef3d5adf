// Reads what the vault writes by docs/reference/keys.md alone. A failure here means that stored wallets would break.
import { createDecipheriv, createHmac, hash, pbkdf2Sync, scryptSync } from 'node:crypto';
import { Mnemonic, wordlists } from 'ethers';
import { expect, test } from 'vitest';
import { ABANDON, CHR } from '../../support/phrases.ts';
import { BACKUP_PASSWORD, itemOf, PASSPHRASE, stockedVault } from '../../support/stocked-vault.ts';

const bytesOf = (base64) => Buffer.from(base64, 'base64');

function unseal(sealed, key, context) {
  const decipher = createDecipheriv('aes-256-gcm', key, sealed.subarray(0, 12));
  decipher.setAAD(Buffer.from(context)).setAuthTag(sealed.subarray(-16));
  return Buffer.concat([decipher.update(sealed.subarray(12, -16)), decipher.final()]);
}

function unwrap({ scrypt: { logN, r, p }, salt, sealed }, passphrase) {
  return unseal(bytesOf(sealed), scryptSync(passphrase, bytesOf(salt), 32, { N: 2 ** logN, r, p }), 'key');
}

const splitLine = (bytes) => [
  `${bytes.subarray(0, bytes.indexOf('\n'))}`,
  bytes.subarray(bytes.indexOf('\n') + 1),
];

const seed = Buffer.from(Mnemonic.fromPhrase(ABANDON).computeSeed().slice(2), 'hex');
const phraseId = createHmac('sha256', 'Latchkey phrase id')
  .update(seed)
  .digest('hex')
  .slice(0, 16)
  .toUpperCase();
const EVM = '9858EFFD232B4033E47D90003D41EC34ECAEDA94';
const ENTRIES = [
  [{ kind: 'phrase', id: phraseId, chrOnly: false }, Buffer.from(ABANDON)],
  [{ kind: 'derived', id: EVM, phraseId, scheme: 'evm', index: 0, removed: false }, Buffer.alloc(0)],
  [{ kind: 'imported', id: CHR.publicKey }, Buffer.from(CHR.privateKey, 'hex')],
];

test('items are of version 1', async () => {
  const { store } = await stockedVault(PASSPHRASE);
  function contentOf(id) {
    expect(itemOf(store, id)).toMatch(/^1-[0-9A-F]{8}\./);
    const [version, checksum, json] = store.items.get(itemOf(store, id)).split(' ');
    expect([version, checksum]).toEqual(['v1', hash('sha256', json).slice(0, 16)]);
    return JSON.parse(json);
  }
  expect(contentOf('data-key').kind).toBe('protected');
  const dataKey = unwrap(contentOf('data-key'), PASSPHRASE);
  for (const [label, secret] of ENTRIES) {
    const stored = contentOf(label.id);
    const context = `${itemOf(store, label.id)} ${JSON.stringify(label)}`;
    expect([stored.label, unseal(bytesOf(stored.sealed), dataKey, context)]).toEqual([label, secret]);
  }
});

test('a backup is of version 1', async () => {
  const { vault } = await stockedVault();
  const file = Buffer.from(await vault.exportBackup(BACKUP_PASSWORD, Buffer.from('the data'), undefined));
  const payload = file.subarray(52);
  expect(file.toString('latin1', 0, 16)).toBe('Latchkey backup\n');
  expect([file.readUInt32BE(16), file.toString('hex', 20, 52)]).toEqual([
    payload.length,
    hash('sha256', payload),
  ]);

  const [header, sealed] = splitLine(payload);
  const [entries, data] = splitLine(unseal(sealed, unwrap(JSON.parse(header), BACKUP_PASSWORD), header));
  expect([JSON.parse(header).version, `${data}`]).toEqual([1, 'the data']);
  expect(JSON.parse(entries).map(({ label, secret }) => [label, bytesOf(secret)])).toEqual(
    expect.arrayContaining(ENTRIES),
  );
});

/** A reader of version 1 refuses a whole store or backup that has a higher number, and hashes a secret as it is. */
async function storedAfter(add) {
  const { store, vault } = await stockedVault();
  const id = await add(vault);
  const json = (name) => JSON.parse(store.items.get(itemOf(store, name)).split(' ')[2]);
  const { label, sealed } = json(id);
  const backup = Buffer.from(await vault.exportBackup(BACKUP_PASSWORD, Buffer.alloc(0), undefined));
  return {
    versions: [
      store.items.get(itemOf(store, id)).split(' ')[0],
      JSON.parse(splitLine(backup.subarray(52))[0]).version,
    ],
    secret: unseal(
      bytesOf(sealed),
      bytesOf(json('data-key').key),
      `${itemOf(store, id)} ${JSON.stringify(label)}`,
    ),
  };
}

test('a phrase with a BIP-39 passphrase makes its item and the backup version 2', async () => {
  const phrase = { words: ABANDON, chrOnly: false, bip39Passphrase: 'TREZOR' };
  expect(await storedAfter((vault) => vault.addPhrase(phrase))).toEqual({
    versions: ['v2', 2],
    secret: Buffer.from(`${ABANDON}\nTREZOR`),
  });
});

test("so does a key on Ledger Live's path", async () => {
  const { versions } = await storedAfter(async (vault) => (await vault.deriveKey(phraseId, 'ledger')).id);
  expect(versions).toEqual(['v2', 2]);
});

test.each(['es', 'ja', 'ko'])(
  'a phrase in %s stays version 1, whose readers get the same seed from it',
  async (locale) => {
    const mnemonic = Mnemonic.fromEntropy(`0x${'00'.repeat(16)}`, '', wordlists[locale]);
    const { versions, secret } = await storedAfter((vault) =>
      vault.addPhrase({ words: mnemonic.phrase.normalize(), chrOnly: false }),
    );
    expect(versions).toEqual(['v1', 1]);
    expect(`0x${pbkdf2Sync(secret, 'mnemonic', 2048, 64, 'sha512').toString('hex')}`).toBe(
      mnemonic.computeSeed(),
    );
  },
);
