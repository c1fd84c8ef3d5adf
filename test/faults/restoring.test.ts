import { randomBytes } from 'node:crypto';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { expect, test } from 'vitest';
import { openBackup, sealBackup } from '../../main/vault/backup.ts';
import { QUICK_COST } from '../support/memory-store.ts';
import { testSandbox } from '../support/sandbox.ts';
import { practiceWallet, startWallet, temporaryFolder } from '../support/wallet.ts';

const PASSWORD = 'a password for the backup';
const PASSPHRASE = 'correct horse battery';
const USER_VERSION_OFFSET = 60;

async function saveBackup(wallet, passphrase = null) {
  wallet.picked = join(temporaryFolder(), 'backup');
  await wallet.call('backup.save', { password: PASSWORD, passphrase });
  return wallet.picked;
}

const source = async (wallet, path) => ({ file: await wallet.pick(path, 'backup'), password: PASSWORD });
const restore = async (wallet, path) => wallet.call('backup.restore', await source(wallet, path));
const recover = async (wallet, path) =>
  wallet.call('vault.recover', {
    proof: { kind: 'backup', ...(await source(wallet, path)) },
    passphrase: PASSPHRASE,
  });

test("a backup from before a chain's wipe brings back neither its accounts nor a live payment", async () => {
  const wallet = await practiceWallet();
  wallet.intercept = (url, { body }, pass) => (body && url.includes('/tx/') ? Response.json({}) : pass());
  const txRid = await wallet.approve(await wallet.draft(7n));
  const backup = await saveBackup(wallet);
  await wallet.call('networks.resetSandbox');
  expect(await wallet.call('networks.notices')).toEqual([]);
  await wallet.restart(() => rmSync(join(wallet.dataFolder, 'wallet.db')));
  await wallet.call('vault.status');
  await wallet.call('networks.setEnabled', { id: 'sandbox', enabled: true });

  await restore(wallet, backup);
  expect(await wallet.call('accounts.list')).toEqual([]);
  expect(await wallet.call('networks.notices')).toMatchObject([{ kind: 'missing', details: ['Account 1'] }]);
  await expect.poll(() => wallet.call('activity.receipt', { txRid })).toMatchObject({ live: false });
});

test.for([true, false])(
  "on another computer a backup's practice balances never show, and a notice says why (sandbox on: %s)",
  async (enabled) => {
    const [first, second] = [await practiceWallet(), await startWallet()];
    await first.call('networks.setEnabled', { id: 'sandbox', enabled });
    await second.call('vault.create', { passphrase: null });
    const shown = [];
    second.intercept = async (_url, _init, pass) => {
      shown.push(...(await second.call('accounts.list')).flatMap(({ balances }) => balances));
      return pass();
    };
    await restore(second, await saveBackup(first));
    if (!enabled) await second.call('networks.setEnabled', { id: 'sandbox', enabled: true });
    second.intercept = undefined;

    expect([shown, await second.call('accounts.list')]).toEqual([[], []]);
    expect(await second.call('networks.notices')).toMatchObject([
      { kind: 'missing', chain: { name: 'Practice' }, details: ['Account 1'] },
    ]);
  },
);

async function expectFreshSandbox(wallet) {
  const [{ chains }] = await wallet.call('networks.list');
  expect(chains.map(({ name, trouble }) => [name, trouble])).toEqual(
    ['Practice', 'Workshop', 'Classic', 'Harbour', 'Economy'].map((name) => [name, null]),
  );
  expect(await wallet.call('networks.notices')).toMatchObject([
    { kind: 'missing', chain: { name: 'Practice' }, details: ['Account 1'] },
  ]);
  expect(await wallet.call('accounts.list')).toEqual([]);
  const account = await wallet.register(chains[0].rid, (await wallet.call('keys.list')).keys[0].id);
  await wallet.call('accounts.faucet', { account });
  expect(await wallet.holdings(account)).toEqual([1_000_000_000n]);
}

test.for([
  { ownRids: true, there: true, here: null },
  { ownRids: true, there: false, here: null },
  { ownRids: true, there: true, here: true },
  { ownRids: false, there: true, here: true },
  { ownRids: false, there: true, here: false },
])("a backup's sandbox with other RIDs gives way to this one (%o)", async ({ ownRids, there, here }) => {
  const [first, second] = [await practiceWallet({ ownRids: !ownRids }), await startWallet({ ownRids })];
  const turn = (wallet, enabled) => wallet.call('networks.setEnabled', { id: 'sandbox', enabled });
  await turn(first, there);
  await second.call('vault.create', { passphrase: null });
  if (here !== null) for (const enabled of [true, here]) await turn(second, enabled);
  await restore(second, await saveBackup(first));
  if (!(here ?? there)) await turn(second, true);
  await expectFreshSandbox(second);
});

test("a backup from 0.1.0 leaves alone a wallet's `latchkey sandbox`, which has the same RIDs", async () => {
  const [first, second] = [await practiceWallet(), await startWallet({ ownRids: true })];
  await second.call('vault.create', { passphrase: null });
  await second.call('networks.addPool', { name: 'Local node', nodes: (await testSandbox()).url });
  await restore(second, await saveBackup(first));

  const networks = await second.call('networks.list');
  expect(networks[0].chains).toHaveLength(5);
  expect(networks.at(-1).chains.map(({ rid }) => rid)).toContain(first.chainRid);
  expect(await second.call('networks.notices')).toMatchObject([{ kind: 'missing', details: ['Account 1'] }]);
});

test("a wallet from 0.1.0 keeps its sandbox's RIDs until that folder is deleted", async () => {
  const old = await practiceWallet();
  await old.close();
  const wallet = await startWallet({ dataFolder: old.dataFolder, keychain: old.keychain, ownRids: true });
  await wallet.call('vault.status');
  await wallet.call('accounts.faucet', { account: old.from });
  expect(await wallet.holdings(old.from)).toEqual([2_000_000_000n]);

  await wallet.restart(() => rmSync(join(wallet.dataFolder, 'sandbox'), { recursive: true }));
  await wallet.call('vault.status');
  const names = async () => (await wallet.call('networks.list'))[0].chains.map(({ name }) => name);
  await expect.poll(() => wallet.call('networks.notices')).toHaveLength(1);
  await expect.poll(names).toHaveLength(5);
  await expectFreshSandbox(wallet);
});

test('recovering from a backup, with the database gone, brings the names back and follows the logins', async () => {
  const wallet = await practiceWallet({ passphrase: 'soon forgotten' });
  const account = wallet.from;
  await wallet.call('keys.rename', { id: wallet.key, name: 'Savings' });
  await wallet.confirm(await wallet.call('logins.begin', { account, terms: {}, keeping: 'stored' }));
  const logins = () => wallet.call('logins.list', { account });
  await expect.poll(logins).toMatchObject([{ state: 'active' }]);
  const backup = await saveBackup(wallet, 'soon forgotten');
  await wallet.call('logins.end', { key: (await logins())[0].key });
  await expect.poll(logins).toEqual([]);
  await wallet.restart(() => rmSync(join(wallet.dataFolder, 'wallet.db')));

  expect(await wallet.call('vault.status')).toMatchObject({ state: 'locked' });
  await recover(wallet, backup);
  // The backup's login has ended since, so its key is erased again.
  await expect.poll(async () => (await wallet.call('keys.list')).keys).toMatchObject([{ name: 'Savings' }]);
});

test.for([restore, recover])('a backup with data of a newer version changes no key (%#)', async (bringIn) => {
  const wallet = await startWallet();
  await wallet.create();
  const id = await wallet.newKey();
  const path = await saveBackup(wallet);
  await wallet.call('keys.remove', { id, passphrase: null });
  const backup = await openBackup(readFileSync(path), PASSWORD);
  new DataView(backup.data.buffer).setUint32(USER_VERSION_OFFSET, 999);
  writeFileSync(path, await sealBackup(backup, PASSWORD, { random: randomBytes, cost: QUICK_COST }));

  const before = new Map(wallet.keychain.items);
  await expect(bringIn(wallet, path)).rejects.toThrow(/newer Latchkey.*Nothing was changed/);
  expect(wallet.keychain.items).toEqual(before);
});

test('the journal of a restore that was killed does not spoil the next', async () => {
  const wallet = await startWallet();
  await wallet.create();
  const backup = await saveBackup(wallet);
  const other = join(temporaryFolder(), 'other');
  using db = new DatabaseSync(other);
  db.exec(
    'PRAGMA synchronous = OFF; CREATE TABLE a (b); BEGIN; INSERT INTO a VALUES (1); CREATE TABLE c (d)',
  );
  copyFileSync(`${other}-journal`, join(wallet.dataFolder, 'wallet.db-snapshot-journal'));
  await wallet.call('keys.remove', { id: (await wallet.call('keys.list')).keys[0].id, passphrase: null });
  await restore(wallet, backup);
  expect((await wallet.call('keys.list')).keys).toMatchObject([{ name: 'Key 1' }]);
});

test('while the data folder takes no new file, a backup is saved elsewhere, whole and with nothing beside it', async () => {
  const wallet = await practiceWallet();
  await wallet.call('keys.rename', { id: wallet.key, name: 'Savings' });
  // No test can fill a disk, and root may write anywhere. So a folder is in the way of the file.
  mkdirSync(join(wallet.dataFolder, 'wallet.db-snapshot'));
  const backup = await saveBackup(wallet);
  expect(readdirSync(dirname(backup))).toEqual(['backup']);

  const other = await startWallet();
  await other.call('vault.create', { passphrase: null });
  await restore(other, backup);
  expect((await other.call('keys.list')).keys).toMatchObject([{ id: wallet.key, name: 'Savings' }]);
});
