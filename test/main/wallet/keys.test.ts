import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { NoKeychainError } from '../../../main/vault/keychain-store.ts';
import { toHex } from '../../../shared/bytes.ts';
import { MemoryStore } from '../../support/memory-store.ts';
import { recordedKeys } from '../../support/recordings.ts';
import { practiceWallet, startWallet, temporaryFolder } from '../../support/wallet.ts';

const PASSPHRASE = 'correct horse';
const ABANDON = `${'abandon '.repeat(11)}about`;
const keyIds = async (wallet) => (await wallet.call('keys.list')).keys.map(({ id }) => id);
const emptyFolder = (wallet) => () => rmSync(wallet.dataFolder, { recursive: true });

test('the window can ask whether the keychain is holding things up', async () => {
  const keychain = new MemoryStore();
  const prompt = Promise.withResolvers();
  const wallet = await startWallet({ keychain });
  for (const method of ['read', 'readAll']) {
    const answer = keychain[method].bind(keychain);
    keychain[method] = (name) => prompt.promise.then(() => answer(name));
  }
  const status = wallet.call('vault.status');
  await expect.poll(() => wallet.call('system.isKeychainBusy')).toBe(true);
  expect(wallet.announced).toContain('system');
  prompt.resolve();
  await status;
  expect(await wallet.call('system.isKeychainBusy')).toBe(false);
});

test('a new phrase is stored only once its words have been given back', async () => {
  const wallet = await startWallet();
  expect(await wallet.call('vault.status')).toEqual({ state: 'new', store: 'keychain' });
  await wallet.call('vault.create', { passphrase: null });
  const { words, asks } = await wallet.call('keys.beginPhrase');
  const answers = asks.map((position) => ` ${words[position].toUpperCase()}`);

  await expect(wallet.call('keys.finishPhrase', { answers: answers.with(1, 'wrng') })).rejects.toThrow(
    `That is not word ${asks[1] + 1}.`,
  );
  expect(await keyIds(wallet)).toEqual([]);
  await wallet.call('keys.finishPhrase', { answers });
  const { keys, phrases } = await wallet.call('keys.list');
  expect(keys).toMatchObject([{ name: 'Key 1', kind: 'chromia', origin: { kind: 'derived', index: 0 } }]);
  expect(await wallet.call('keys.revealPhrase', { phraseId: phrases[0].id, passphrase: null })).toEqual(
    words,
  );
});

test('the keychain is not read at the start or while polling, only when a secret is needed', async () => {
  const wallet = await practiceWallet();
  await wallet.restart(() => Object.assign(wallet.keychain, { reads: 0 }));
  expect(await wallet.call('vault.status')).toMatchObject({ state: 'open' });
  await wallet.call('accounts.refresh');
  await wallet.call('keys.list');
  const request = await wallet.draft(1n);
  expect(wallet.keychain.reads).toBe(0);
  await wallet.confirm(request);
  expect(wallet.keychain.reads).toBeGreaterThan(0);
});

test('while locked, nothing but the way in answers', async () => {
  const wallet = await startWallet();
  await wallet.create(PASSPHRASE);
  await wallet.restart();
  expect(await wallet.call('vault.status')).toEqual({ state: 'locked', store: 'keychain' });
  for (const name of [
    'keys.list',
    'accounts.list',
    'networks.list',
    'contacts.list',
    'vault.setPassphrase',
  ]) {
    await expect(wallet.call(name)).rejects.toMatchObject({ name: 'VaultLockedError' });
  }
  await expect(wallet.call('vault.unlock', { passphrase: 'wrong' })).rejects.toThrow(/not the passphrase/);
  await wallet.call('vault.unlock', { passphrase: PASSPHRASE });
  expect(await keyIds(wallet)).toHaveLength(1);
});

test('the wallet locks after the idle time, counted from the last touch', async () => {
  const wallet = await startWallet();
  await wallet.create(PASSPHRASE);
  await wallet.call('settings.update', { lockAfterMinutes: 5 });
  wallet.clock.skip(4 * 60_000);
  await wallet.call('vault.touch');
  const touchedAt = wallet.clock.now();
  const stateAMinuteLater = async () => {
    const { state } = await wallet.call('vault.status');
    if (state === 'open') wallet.clock.skip(60_000);
    return state;
  };
  await expect.poll(stateAMinuteLater, { interval: 60 }).toBe('locked');
  expect(wallet.clock.now() - touchedAt).toBeGreaterThanOrEqual(5 * 60_000 - 1000);
});

test.for([null, PASSPHRASE])(
  'with the passphrase %s, losing the data folder loses no key',
  async (passphrase) => {
    const wallet = await startWallet();
    await wallet.create(passphrase);
    await wallet.call('keys.importHex', { hex: recordedKeys.alice.privKey, kind: 'evm' });
    const before = await keyIds(wallet);
    await wallet.restart(emptyFolder(wallet));
    expect((await wallet.call('vault.status')).state).toBe(passphrase ? 'locked' : 'open');
    if (passphrase) await wallet.call('vault.unlock', { passphrase });
    expect(await keyIds(wallet)).toEqual(before);
  },
);

test('a keychain that hides its items is an error, and no new wallet is made over them', async () => {
  const wallet = await practiceWallet();
  const items = new Map(wallet.keychain.items);
  await wallet.restart(() => Object.assign(wallet.keychain, { hides: () => true }));
  await expect(wallet.newKey()).rejects.toThrow(/unlock the keychain and try again/);
  await expect(wallet.call('vault.create', { passphrase: null })).rejects.toThrow(/a wallet here already/);
  expect([wallet.keychain.items, await keyIds(wallet)]).toEqual([items, [wallet.key]]);
  wallet.keychain.hides = () => false;
  await wallet.confirm(await wallet.draft(1n));
});

test('after the keychain was wiped, importing the phrase makes the wallet sign again', async () => {
  const wallet = await practiceWallet();
  await wallet.restart(() => wallet.keychain.items.clear());
  await wallet.call('keys.importPhrase', { phrase: wallet.words.join(' '), chrOnly: false });
  await wallet.confirm(await wallet.draft(1n));
});

test('with no keychain the file store is offered, never taken silently, and needs a passphrase', async () => {
  const keychain = Object.assign(new MemoryStore(), { failure: new NoKeychainError('No keychain.') });
  const wallet = await startWallet({ keychain });
  expect(await wallet.call('vault.status')).toMatchObject({ state: 'unavailable', offersFileStore: true });
  await wallet.call('vault.useFileStore');
  await expect(wallet.call('vault.create', { passphrase: null })).rejects.toThrow(/Choose one/);
  await wallet.create(PASSPHRASE);
  await wallet.restart(() => rmSync(join(wallet.dataFolder, 'wallet.db')));
  expect(await wallet.call('vault.status')).toEqual({ state: 'locked', store: 'file' });
});

test('a forgotten passphrase gives way to the phrase, and imported keys wait for the old one', async () => {
  const wallet = await startWallet();
  const words = await wallet.create(PASSPHRASE);
  await wallet.call('keys.importHex', { hex: recordedKeys.alice.privKey, kind: 'chromia' });
  const [derived, imported] = await keyIds(wallet);
  await wallet.call('vault.lock');

  const recover = (phrase) =>
    wallet.call('vault.recover', { proof: { kind: 'phrase', phrase }, passphrase: 'a new one' });
  await expect(recover(ABANDON)).rejects.toThrow(/not this wallet's/);
  expect(await recover(words.join('\n'))).toEqual({ sealedKeys: 1 });
  expect(await keyIds(wallet)).toEqual([derived]);
  await wallet.call('vault.reclaim', { oldPassphrase: PASSPHRASE });
  expect(await keyIds(wallet)).toEqual([derived, imported]);
});

test('removing or revealing a key asks for the passphrase again', async () => {
  const wallet = await startWallet();
  await wallet.create(PASSPHRASE);
  const { privKey, pubKey } = recordedKeys.alice;
  await wallet.call('keys.importHex', { hex: `0x${privKey}`, kind: 'chromia' });
  for (const name of ['keys.revealKey', 'keys.remove']) {
    await expect(wallet.call(name, { id: pubKey, passphrase: null })).rejects.toThrow(/not the passphrase/);
  }
  expect(await wallet.call('keys.revealKey', { id: pubKey, passphrase: PASSPHRASE })).toBe(
    privKey.toUpperCase(),
  );
  await wallet.call('keys.remove', { id: pubKey, passphrase: PASSPHRASE });
  expect(await keyIds(wallet)).not.toContain(pubKey.toUpperCase());
});

test("chr's mnemonic file gives chr's key", async () => {
  const wallet = await startWallet();
  await wallet.call('vault.create', { passphrase: null });
  const path = join(temporaryFolder(), 'chromia_key_mnemonic');
  writeFileSync(path, `Keep this safe.\r\n${ABANDON}\r\n`);
  expect(await wallet.call('keys.importFile', { file: await wallet.pick(path, 'key') })).toEqual({
    keys: 1,
    unreached: [],
    tried: [],
  });
  expect(await keyIds(wallet)).toEqual([
    '03F18FD05E7873B0BA2BC3F48C72318C4E2849144A4C9A380AB07628EFE9278CF1',
  ]);
});

test('a backup brings keys, names, contacts and settings to another computer, and replaces nothing there', async () => {
  const wallet = await practiceWallet({ passphrase: PASSPHRASE });
  await wallet.call('keys.rename', { id: wallet.key, name: 'Treasury' });
  await wallet.call('contacts.save', { chainRid: wallet.chainRid, who: 'AB'.repeat(32), name: 'Landlord' });
  await wallet.call('settings.update', { theme: 'dark' });
  wallet.picked = join(temporaryFolder(), 'mine.latchkey-backup');
  const saved = await wallet.call('backup.save', { password: 'long enough', passphrase: PASSPHRASE });
  expect(saved).toEqual({ fileName: 'mine.latchkey-backup' });

  const other = await startWallet();
  await other.create();
  const file = await other.pick(wallet.picked, 'backup');
  await expect(other.call('backup.restore', { file, password: 'wrong' })).rejects.toThrow(
    /not this backup's password/,
  );
  expect(await other.call('backup.restore', { file, password: 'long enough' })).toEqual({ keys: 1 });
  expect((await other.call('keys.list')).keys.map(({ name }) => name)).toEqual(['Key 1', 'Treasury']);
  expect(await other.call('contacts.list')).toContainEqual(expect.objectContaining({ name: 'Landlord' }));
  expect([other.theme, (await other.call('vault.status')).hasPassphrase]).toEqual(['dark', false]);
});

test('a backup that cannot be written says why', async () => {
  const wallet = await startWallet();
  await wallet.create();
  wallet.picked = join(temporaryFolder(), 'gone', 'backup');
  await expect(wallet.call('backup.save', { password: 'long enough', passphrase: null })).rejects.toThrow(
    'backup could not be saved: it or its folder is no longer there.',
  );
});

test('no secret is in the data folder or was sent to a node', async () => {
  const wallet = await practiceWallet({ passphrase: PASSPHRASE });
  await wallet.confirm(await wallet.draft(1n));
  const secret = await wallet.call('keys.revealKey', { id: wallet.key, passphrase: PASSPHRASE });
  await expect(wallet.call('payments.findRecipient', { from: wallet.from, typed: secret })).rejects.toThrow(
    /one of your private keys/,
  );
  await wallet.close();

  const files = readdirSync(wallet.dataFolder, { recursive: true, withFileTypes: true }).filter((each) =>
    each.isFile(),
  );
  const everything = Buffer.concat([
    ...files.map(({ parentPath, name }) => readFileSync(join(parentPath, name))),
    ...wallet.requests.map(({ url, body }) => Buffer.concat([Buffer.from(url), Buffer.from(body ?? '')])),
  ]);
  expect(everything.includes(wallet.key)).toBe(true);
  for (const needle of [
    secret,
    secret.toLowerCase(),
    Buffer.from(secret, 'hex'),
    wallet.words.join(' '),
    PASSPHRASE,
  ]) {
    expect(everything.includes(needle)).toBe(false);
  }
});

test('a phrase just made is not searched for on a new network, and an older one is', async () => {
  const wallet = await startWallet();
  await wallet.create();
  async function keysAskedAbout() {
    await wallet.call('networks.setEnabled', { id: 'sandbox', enabled: false });
    wallet.requests.length = 0;
    await wallet.call('networks.setEnabled', { id: 'sandbox', enabled: true });
    const queries = wallet.requests
      .filter(({ url }) => url.includes('/query_gtv/'))
      .map(({ body }) => decodeGtv(body));
    const signers = queries.flatMap(([name, { id }]) =>
      name === 'ft4.get_accounts_by_signer' ? [toHex(id)] : [],
    );
    return new Set(signers).size;
  }
  expect(await keysAskedAbout()).toBe(1);
  wallet.clock.skip(10 * 60_000);
  await wallet.call('vault.touch');
  // The held key, 20 more on its path, 20 each on MetaMask's and Ledger Live's, and chr's.
  expect(await keysAskedAbout()).toBe(62);
});
