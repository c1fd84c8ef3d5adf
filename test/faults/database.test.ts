import { closeSync, copyFileSync, openSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { describe, expect, test } from 'vitest';
import { setAside } from '../../main/store/set-aside.ts';
import { practiceWallet, STORE_WORKER, startWallet, temporaryFolder } from '../support/wallet.ts';

const PASSPHRASE = 'correct horse battery';
const DAMAGED = { name: 'DamagedDatabaseError', message: expect.stringContaining('Start Latchkey again') };
const fileOf = (wallet) => join(wallet.dataFolder, 'wallet.db');

function execute(wallet, sql) {
  using db = new DatabaseSync(fileOf(wallet), { timeout: 60_000 });
  db.exec(sql);
}

function overwriteFirstPage(wallet, table) {
  const db = new DatabaseSync(fileOf(wallet));
  const sql = 'SELECT (rootpage - 1) * page_size AS at FROM sqlite_schema, pragma_page_size WHERE name = ?';
  const { at } = db.prepare(sql).get(table);
  db.close();
  const file = openSync(fileOf(wallet), 'r+');
  writeSync(file, 'damage'.repeat(100), at);
  closeSync(file);
}

/** As the user does who is offered a fresh start. The damaged file must be kept as it was. */
async function startAfresh(wallet) {
  const damaged = readFileSync(fileOf(wallet));
  const { folder, isCarriedOver } = await setAside(fileOf(wallet), STORE_WORKER, wallet.clock.now());
  expect(readFileSync(join(folder, 'wallet.db')).equals(damaged)).toBe(true);
  await wallet.restart();
  return isCarriedOver;
}

describe('a damaged database', () => {
  test('whose history alone is hit gives up all else, and the history is read anew', async () => {
    const wallet = await practiceWallet();
    await wallet.call('keys.rename', { id: wallet.key, name: 'Savings' });
    const { txRid } = await wallet.confirm(await wallet.draft(7n));
    await wallet.restart(() => overwriteFirstPage(wallet, 'history'));
    await expect.poll(() => wallet.activity().catch((error) => error)).toMatchObject(DAMAGED);
    await expect(wallet.restart()).rejects.toMatchObject(DAMAGED);

    expect(await startAfresh(wallet)).toBe(true);
    expect((await wallet.call('keys.list')).keys).toMatchObject([{ name: 'Savings' }]);
    await wallet.reaches(txRid, 'confirmed');
    await expect
      .poll(() => wallet.movements(wallet.from))
      .toMatchObject([{ amount: 7n }, { direction: 'in' }]);
    wallet.reported.length = 0;
  });

  test('with a value that does not parse is found at the start, and the keys come from the keychain', async () => {
    const wallet = await startWallet();
    await wallet.create();
    const { keys } = await wallet.call('keys.list');
    const garble = () => execute(wallet, `UPDATE preferences SET value = '{"sto'`);
    await expect(wallet.restart(garble)).rejects.toMatchObject(DAMAGED);

    expect(await startAfresh(wallet)).toBe(false);
    expect(await wallet.call('vault.status')).toMatchObject({ state: 'open' });
    expect((await wallet.call('keys.list')).keys).toEqual(keys);
  });

  test('stays in its place, to be offered again, if the new one cannot be made', async () => {
    const wallet = await startWallet();
    await wallet.create();
    const [{ id }] = (await wallet.call('keys.list')).keys;
    await wallet.call('keys.rename', { id, name: 'Savings' });
    await expect(wallet.restart(() => overwriteFirstPage(wallet, 'apps'))).rejects.toMatchObject(DAMAGED);

    const stopping = new URL('data:text/javascript,process.exit()');
    await expect(setAside(fileOf(wallet), stopping, wallet.clock.now())).rejects.toThrow(/is closed/);
    await expect(wallet.restart()).rejects.toMatchObject(DAMAGED);
    expect(await startAfresh(wallet)).toBe(true);
    expect((await wallet.call('keys.list')).keys).toMatchObject([{ name: 'Savings' }]);
  });

  test('with a row that has lost its parent is set aside, and nothing is carried over', async () => {
    const wallet = await startWallet();
    await wallet.create();
    await wallet.close();
    execute(wallet, `PRAGMA foreign_keys = OFF; INSERT INTO registrations VALUES ('lost', 'id', '{}')`);
    expect(await startAfresh(wallet)).toBe(false);
    expect(await wallet.call('vault.status')).toMatchObject({ state: 'open' });
    expect((await wallet.call('keys.list')).keys).toHaveLength(1);
  });

  test('opens again once the user has put a sound copy in its place', async () => {
    const wallet = await startWallet();
    await wallet.create();
    const copy = join(temporaryFolder(), 'copy');
    await wallet.close();
    copyFileSync(fileOf(wallet), copy);
    await expect(wallet.restart(() => overwriteFirstPage(wallet, 'keys'))).rejects.toMatchObject(DAMAGED);
    await wallet.restart(() => copyFileSync(copy, fileOf(wallet)));
    expect((await wallet.call('keys.list')).keys).toHaveLength(1);
  });
});

test('while the database takes no writes, a new passphrase still locks, and the phrase can be read', async () => {
  const wallet = await startWallet();
  const words = await wallet.create();
  const [{ id: phraseId }] = (await wallet.call('keys.list')).phrases;
  for (const table of ['keys', 'preferences']) {
    execute(
      wallet,
      `CREATE TRIGGER no_${table} BEFORE INSERT ON ${table} BEGIN SELECT RAISE(ABORT, 'full'); END`,
    );
  }

  await expect(wallet.call('vault.setPassphrase', { current: null, next: PASSPHRASE })).rejects.toThrow(
    /^The change is saved with your keys.*full/,
  );
  await wallet.call('vault.lock');
  expect(await wallet.call('vault.status')).toMatchObject({ state: 'locked' });
  await wallet.call('vault.unlock', { passphrase: PASSPHRASE });
  expect(await wallet.call('keys.revealPhrase', { phraseId, passphrase: PASSPHRASE })).toEqual(words);
  expect(wallet.reported.splice(0)).toHaveLength(1);
});
