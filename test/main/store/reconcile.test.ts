import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openDatabase, openRepositories } from '../../../main/store/open.ts';
import { PLAIN } from '../../../main/wallet/chains/presets.ts';
import { temporaryFolder } from '../../support/wallet.ts';

/** A database with these networks, each given as its id, its chains and what else sets it apart. */
function storeWith(...networks) {
  const file = join(temporaryFolder(), 'wallet.db');
  const db = openDatabase(file);
  onTestFinished(() => db.sqlite.close());
  const store = openRepositories(db, file);
  for (const [id, rids, more] of networks) {
    store.networks.save({
      ...PLAIN,
      id,
      name: 'Local',
      kind: 'custom',
      enabled: true,
      nodeUrls: ['A', 'B'],
      ...more,
    });
    for (const rid of rids) store.chains.save({ rid, networkId: id, name: rid, genesis: 'G', facts: {} });
  }
  return store;
}
const names = (table) =>
  table
    .list()
    .map(({ name }) => name)
    .sort();

test.each([
  ['the same nodes', {}, ['C1', 'C2'], { nodeUrls: ['B', 'A'] }],
  ['the same directory', { directoryRid: 'D' }, ['C2'], { directoryRid: 'D', nodeUrls: ['X'] }],
  ['no chain that is not here', {}, ['C1'], { nodeUrls: ['X'] }],
])('a restored network with %s is not added a second time', (_, own, rids, restored) => {
  const [here, there] = [storeWith(['here', ['C1'], own]), storeWith(['there', rids, restored])];
  for (const chainRid of rids)
    there.accounts.add({ chainRid, accountId: 'AA', name: 'Daily', watched: true });
  here.snapshot.merge(there.snapshot.take());
  expect(here.networks.list()).toMatchObject([{ id: 'here', nodeUrls: ['A', 'B'] }]);
  expect(here.accounts.list().map(({ chainRid }) => chainRid)).toEqual(rids);
});

test('a restore marks what would share a name, and a second restore changes nothing', () => {
  const [here, there] = [
    storeWith(['here', ['C1']]),
    storeWith(['there', ['C1', 'C2'], { nodeUrls: ['X'] }]),
  ];
  const contact = (accountId, name, chainRid = 'C1') => ({ chainRid, accountId, name });
  here.contacts.addAll([contact('AA', 'Ann'), contact('BB', 'Bo')]);
  there.contacts.addAll([
    contact('CC', 'ANN'),
    contact('BB', 'Bob'),
    contact('DD', 'Ann', 'C2'),
    contact('EE', 'Ann'),
  ]);
  for (const [store, id] of [
    [here, 'AA'],
    [there, 'BB'],
  ]) {
    store.keys.add({ id, name: 'Key 1', origin: { kind: 'browser' } });
    store.accounts.add({ ...contact(id, 'Account 1'), watched: true });
  }
  for (let restores = 0; restores < 2; restores++) {
    here.snapshot.merge(there.snapshot.take());
    expect(here.contacts.list()).toEqual([
      contact('AA', 'Ann'),
      contact('DD', 'Ann', 'C2'),
      contact('EE', 'Ann (restored 2)'),
      contact('CC', 'ANN (restored)'),
      contact('BB', 'Bo'),
    ]);
    expect([here.keys, here.accounts, here.networks].map(names)).toEqual(
      ['Key 1', 'Account 1', 'Local'].map((name) => [name, `${name} (restored)`]),
    );
  }
});
