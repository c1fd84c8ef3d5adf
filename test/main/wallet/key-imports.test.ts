import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encryptKeystoreJsonSync, HDNodeWallet, Wallet, wordlists } from 'ethers';
import { describe, expect, test } from 'vitest';
import { ABANDON, ARCTIC, KEYSTORE, keyByEthers } from '../../support/phrases.ts';
import { SAVED_AS } from '../../support/saved-text.ts';
import { practiceWallet, startWallet, temporaryFolder } from '../../support/wallet.ts';

const PASSPHRASE = 'correct horse';
const ADDRESS = '19E7E376E7C213B7E7E7E46CC70A5DD086DAFF2A';

async function emptyWallet(passphrase = null) {
  const wallet = await startWallet();
  await wallet.call('vault.create', { passphrase });
  return Object.assign(wallet, {
    async importFile(content, answers = {}) {
      const path = join(temporaryFolder(), 'key');
      writeFileSync(path, content);
      return wallet.call('keys.importFile', { file: await wallet.pick(path, 'key'), ...answers });
    },
    importPhrase: (phrase, bip39Passphrase?) =>
      wallet.call('keys.importPhrase', { phrase, chrOnly: false, bip39Passphrase }),
    ids: async () => (await wallet.call('keys.list')).keys.map(({ id }) => id),
    /** The first MetaMask key of each phrase. */
    async addresses() {
      const { phrases } = await wallet.call('keys.list');
      return Promise.all(
        phrases.map(({ id }) => wallet.call('keys.derive', { phraseId: id, kind: 'evm', index: 0 })),
      );
    },
  });
}
const addressOf = (words, bip39Passphrase?) => keyByEthers(words, 'evm', 0, bip39Passphrase).id;

describe.each(SAVED_AS)('saved as %s', (_, save) => {
  test('a steel plate, a Spanish phrase and a keystore give their keys', async () => {
    const wallet = await emptyWallet();
    const spanish = `${'ábaco '.repeat(11)}abierto`;
    await wallet.importFile(save('arct live gadg disp exce mand snif autu peop diso affa horn'));
    await wallet.importFile(save(spanish));
    await wallet.importFile(save(JSON.stringify(KEYSTORE, null, 2)), { password: 'open sesame' });
    const { address } = HDNodeWallet.fromPhrase(spanish, '', undefined, wordlists.es);
    expect(await wallet.addresses()).toEqual([addressOf(ARCTIC), address.slice(2).toUpperCase()]);
    expect(await wallet.ids()).toContain(ADDRESS);
  });

  test('what may be a BIP-39 passphrase stores nothing until the user has answered', async () => {
    const wallet = await emptyWallet();
    const notes = [
      `${ARCTIC} 4711`,
      `${ARCTIC} Blau7Haus`,
      `${ARCTIC}\n4711`,
      `${ARCTIC} #Blau7`,
      `${ARCTIC}\n!Blau7`,
      `${ARCTIC} und ein ganz langer Satz dazu`,
      `${ARCTIC} # 25th word: 4711`,
      `My BIP39 passphrase is 4711.\n${ARCTIC}`,
    ];
    for (const text of notes) {
      await expect(wallet.importFile(save(text))).rejects.toMatchObject({ name: 'PossiblePassphraseError' });
    }
    expect(await wallet.ids()).toEqual([]);
    await wallet.importFile(save(notes[0]), { bip39Passphrase: '4711' });
    await wallet.importFile(save(notes[1]), { bip39Passphrase: '' });
    expect(await wallet.addresses()).toEqual([addressOf(ARCTIC, '4711'), addressOf(ARCTIC)]);
  });
});

test.each(['TREZOR', ' two  words ', 'Größe ①', 'a\nb'])(
  'the BIP-39 passphrase %j is taken exactly, and shown again',
  async (bip39Passphrase) => {
    const wallet = await emptyWallet();
    await wallet.importPhrase(ABANDON, bip39Passphrase);
    await wallet.restart();
    expect(await wallet.addresses()).toEqual([addressOf(ABANDON, bip39Passphrase)]);
    const [{ id: phraseId, hasBip39Passphrase }] = (await wallet.call('keys.list')).phrases;
    expect(hasBip39Passphrase).toBe(true);
    expect(await wallet.call('keys.revealPhrase', { phraseId, passphrase: null })).toEqual(
      ABANDON.split(' '),
    );
    expect(await wallet.call('keys.revealBip39Passphrase', { phraseId, passphrase: null })).toBe(
      bip39Passphrase.normalize('NFKC'),
    );
    await expect(wallet.call('keys.derive', { phraseId, kind: 'chr' })).rejects.toThrow(
      /takes no BIP-39 passphrase/,
    );
  },
);

test('a forgotten wallet passphrase gives way to the words only with their BIP-39 passphrase', async () => {
  const wallet = await emptyWallet(PASSPHRASE);
  await wallet.importPhrase(ARCTIC, '4711');
  await wallet.call('vault.lock');
  const recover = (bip39Passphrase?) =>
    wallet.call('vault.recover', {
      proof: { kind: 'phrase', phrase: ARCTIC, bip39Passphrase },
      passphrase: 'a new one',
    });
  await expect(recover()).rejects.toThrow(/whether it goes with a BIP-39 passphrase/);
  expect(await recover('4711')).toEqual({ sealedKeys: 0 });
  expect(await wallet.ids()).toEqual([keyByEthers(ARCTIC, 'chromia', 0, '4711').id]);
});

test('a backup carries a BIP-39 passphrase to another computer', async () => {
  const [wallet, other] = [await emptyWallet(), await emptyWallet()];
  await wallet.importPhrase(ARCTIC, '4711');
  wallet.picked = join(temporaryFolder(), 'backup');
  await wallet.call('backup.save', { password: PASSPHRASE, passphrase: null });
  await other.call('backup.restore', {
    file: await other.pick(wallet.picked, 'backup'),
    password: PASSPHRASE,
  });
  expect(await other.addresses()).toEqual([addressOf(ARCTIC, '4711')]);
});

test("an account on Ledger Live's path is found and signs, and the import says what it tried", async () => {
  const wallet = await practiceWallet();
  const { id, privateKey } = keyByEthers(ARCTIC, 'ledger', 1);
  await wallet.call('keys.importHex', { hex: privateKey, kind: 'evm' });
  const from = await wallet.register(wallet.chainRid, id);
  await wallet.call('accounts.faucet', { account: from });
  await wallet.call('keys.remove', { id, passphrase: null });

  expect(await wallet.call('keys.importPhrase', { phrase: ARCTIC, chrOnly: false })).toEqual({
    keys: 1,
    unreached: [],
    tried: [
      { scheme: 'chromia', first: "m/4409426'/0'/0'", last: "m/4409426'/0'/19'" },
      { scheme: 'evm', first: "m/44'/60'/0'/0/0", last: "m/44'/60'/0'/0/19" },
      { scheme: 'ledger', first: "m/44'/60'/1'/0/0", last: "m/44'/60'/21'/0/0" },
      { scheme: 'chr', first: 'chr keygen', last: 'chr keygen' },
    ],
  });
  const key = (await wallet.call('keys.list')).keys.find((each) => each.id === id);
  expect(key).toMatchObject({ name: 'Ledger Live key 1', accounts: 1, origin: { path: "m/44'/60'/1'/0/0" } });
  await wallet.confirm(
    await wallet.call('payments.draft', { from, to: wallet.shop, assetId: wallet.asset.id, amount: 1n }),
  );
});

test("Ledger Live's key 0 is held as MetaMask's, and its next key is number 1", async () => {
  const wallet = await emptyWallet();
  await wallet.importPhrase(ARCTIC);
  const [{ id: phraseId }] = (await wallet.call('keys.list')).phrases;
  await wallet.call('keys.derive', { phraseId, kind: 'ledger', index: 0 });
  await wallet.call('keys.derive', { phraseId, kind: 'ledger' });
  expect((await wallet.call('keys.list')).keys.slice(1)).toMatchObject([
    { id: keyByEthers(ARCTIC, 'ledger', 0).id, origin: { scheme: 'evm' } },
    { id: keyByEthers(ARCTIC, 'ledger', 1).id, origin: { scheme: 'ledger' } },
  ]);
});

describe('a keystore', () => {
  const changed = (crypto, kdfparams = {}) =>
    JSON.stringify({
      ...KEYSTORE,
      Crypto: { ...KEYSTORE.Crypto, kdfparams: { ...KEYSTORE.Crypto.kdfparams, ...kdfparams }, ...crypto },
    });

  test('asks for its password', async () => {
    const wallet = await emptyWallet();
    await expect(wallet.importFile(changed({}))).rejects.toMatchObject({ name: 'KeystorePasswordError' });
    await expect(wallet.importFile(changed({}), { password: 'Open sesame' })).rejects.toThrow(
      /not this keystore file's password/,
    );
    await wallet.importFile(changed({}), { password: 'open sesame' });
    expect(await wallet.ids()).toEqual([ADDRESS]);
  });

  test.each([
    [
      'pbkdf2',
      '6087dab2f9fdbbfaddc31a909735c1e6',
      '5318b4d5bcd28de64ee5559e671353e16f075ecae9f99c7a79a38af5f869aa46',
      '517ead924a9d0dc3124507e3393d175ce3ff7c1e96529c6c555ce9e51205e9b2',
      {
        c: 262144,
        prf: 'hmac-sha256',
        salt: 'ae3cd4e7013836a3df6bd7241b12db061dbe2c6785853cce422d148a624ce0bd',
      },
    ],
    [
      'scrypt',
      '83dbcc02d8ccb40e466191a123791e0e',
      'd172bf743a674da9cdad04534d56926ef8358534d458fffccd4e6ad2fbde479c',
      '2103ac29920d71da29f15d75b4a16dbe95cfd7ff8faea1056c33131d846e3097',
      { n: 262144, r: 1, p: 8, salt: 'ab0c7876052600dd703518d6fc3fe8984592145b591fc8fb5c6d43190334ba19' },
    ],
  ])("opens as the specification's %s vector does", async (kdf, iv, ciphertext, mac, kdfparams) => {
    const wallet = await emptyWallet();
    const crypto = {
      cipher: 'aes-128-ctr',
      cipherparams: { iv },
      ciphertext,
      kdf,
      kdfparams: { dklen: 32, ...kdfparams },
      mac,
    };
    await wallet.importFile(JSON.stringify({ crypto, version: 3 }), { password: 'testpassword' });
    expect(await wallet.ids()).toEqual(['008AEEDA4D805471DF9B2A5B0F38A0C3BCBA786B']);
  });

  test.each(['', 'pa\u0308ss ①'])('that ethers made with the password %j opens', async (password) => {
    const wallet = await emptyWallet();
    const account = new Wallet(`0x${'11'.repeat(32)}`);
    await wallet.importFile(encryptKeystoreJsonSync(account, password, { scrypt: { N: 16 } }), { password });
    expect(await wallet.ids()).toEqual([ADDRESS]);
  });

  test.each([
    ['too much memory', changed({}, { n: 2 ** 21 }), /far more work/],
    ['too many passes', changed({}, { p: 100_000 }), /far more work/],
    ['too many blocks', changed({}, { n: 2, p: 2 ** 18 }), /far more work/],
    ['too many rounds', changed({ kdf: 'pbkdf2' }, { c: 2 ** 31, prf: 'hmac-sha256' }), /far more work/],
    ['a cost that is no power of two', changed({}, { n: 4095 }), /field crypto.kdfparams.n /],
    ['another cipher', changed({ cipher: 'aes-128-cbc' }), /field crypto.cipher /],
    ['a changed IV', changed({ cipherparams: { iv: '00'.repeat(16) } }), /does not have the address/],
    ['another version', JSON.stringify({ ...KEYSTORE, version: 4 }), /not of version 3/],
    ['its end missing', changed({}).slice(0, -20), /cut short/],
  ])('with %s is refused with the reason', async (_, text, reason) => {
    const wallet = await emptyWallet();
    await expect(wallet.importFile(text, { password: 'open sesame' })).rejects.toThrow(reason);
    expect(await wallet.ids()).toEqual([]);
  });
});
