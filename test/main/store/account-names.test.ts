import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { expect, onTestFinished, test } from 'vitest';
import { ACCOUNT_NAMES } from '../../../main/store/migrations/portfolio.ts';
import { openDatabase, openRepositories } from '../../../main/store/open.ts';
import { PLAIN } from '../../../main/wallet/chains/presets.ts';
import { temporaryFolder } from '../../support/wallet.ts';

/** Each account is given as its chain, its id, its name and the name that it had. */
function storeWith(...accounts) {
  const file = join(temporaryFolder(), 'wallet.db');
  const db = openDatabase(file);
  onTestFinished(() => db.sqlite.close());
  const store = openRepositories(db, file);
  store.networks.save({ ...PLAIN, id: 'N', name: 'Local', kind: 'custom', enabled: true, nodeUrls: ['A'] });
  for (const rid of ['C1', 'C2', 'C3'])
    store.chains.save({ rid, networkId: 'N', name: rid, genesis: 'G', facts: {} });
  const insert =
    'INSERT INTO accounts (chainRid, accountId, name, formerName, watched) VALUES (?, ?, ?, ?, 1)';
  for (const row of accounts) db.sqlite.prepare(insert).run(...row);
  return store;
}
const rowsOf = (store) =>
  store.accounts.list().map((each) => [each.chainRid, each.accountId, each.name, each.formerName]);

test('an id takes the first name that the user gave it, and each chain keeps the one that it had', () => {
  using db = new DatabaseSync(':memory:');
  db.exec(`CREATE TABLE accounts (accountId, name); INSERT INTO accounts VALUES
    ('AA', 'Account 1'), ('AA', 'Account 2 (old)'), ('AA', 'Trading'), ('BB', 'Account 12'), ('BB', 'Account 3');
    ${ACCOUNT_NAMES}`);
  expect(db.prepare('SELECT name, formerName FROM accounts').all().map(Object.values)).toEqual([
    ['Account 2 (old)', 'Account 1'],
    ['Account 2 (old)', 'Account 2 (old)'],
    ['Account 2 (old)', 'Trading'],
    ['Account 12', 'Account 12'],
    ['Account 12', 'Account 3'],
  ]);
});

test('a known id keeps its name, and a new one gets a number that no account has or had', () => {
  const { accounts } = storeWith(
    ['C1', 'AA', 'Account 1', 'Account 1'],
    ['C2', 'AA', 'Account 1', 'Account 2'],
  );
  const add = (chainRid, accountId, name) => accounts.add({ chainRid, accountId, name, watched: false });
  expect([add('C3', 'AA', 'Other'), add('C1', 'BB'), add('C2', 'CC'), add('C2', 'CC')]).toEqual([
    'Account 1',
    'Account 3',
    'Account 4',
    null,
  ]);
});

test('a name that is given anew holds on every chain, and stops meaning the account that had it', () => {
  const store = storeWith(
    ['C1', 'AA', 'Daily', 'Trading'],
    ['C1', 'BB', 'Old', 'Old'],
    ['C2', 'BB', 'Old', 'Older'],
  );
  store.accounts.rename('BB', 'trading');
  expect(rowsOf(store)).toEqual([
    ['C1', 'AA', 'Daily', null],
    ['C1', 'BB', 'trading', null],
    ['C2', 'BB', 'trading', null],
  ]);
});

test('a restore leaves one name for an id, and turns no name of the wallet to another account', () => {
  const here = storeWith(['C1', 'AA', 'Daily', null]);
  const there = storeWith(
    ['C2', 'AA', 'Savings', null],
    ['C2', 'BB', 'Daily', 'Daily'],
    ['C3', 'BB', 'Daily', null],
    ['C3', 'CC', 'Rent', 'daily'],
  );
  here.snapshot.merge(there.snapshot.take());
  expect(rowsOf(here)).toEqual([
    ['C1', 'AA', 'Daily', null],
    ['C2', 'AA', 'Daily', 'Savings'],
    ['C2', 'BB', 'Daily (restored)', null],
    ['C3', 'BB', 'Daily (restored)', null],
    ['C3', 'CC', 'Rent', null],
  ]);
});
