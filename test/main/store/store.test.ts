import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { expect, onTestFinished, test } from 'vitest';
import { openStore } from '../../../main/store/store.ts';
import { PLAIN } from '../../../main/wallet/chains/presets.ts';
import { STORE_WORKER, temporaryFolder } from '../../support/wallet.ts';

const ACCOUNT = { chainRid: 'C1', accountId: 'A1' };
const ASSET = { id: '33', name: 'Chromia', symbol: 'CHR', decimals: 6, issuer: 'C1' };
const newFile = () => join(temporaryFolder(), 'wallet.db');

async function storeWithAccount() {
  const store = await openStore(newFile(), STORE_WORKER);
  onTestFinished(() => store.close());
  await store.networks.save({
    ...PLAIN,
    id: 'n',
    name: 'Local',
    kind: 'custom',
    enabled: true,
    nodeUrls: [],
  });
  await store.chains.save({ rid: 'C1', networkId: 'n', name: 'Chain', genesis: 'G1', facts: {} });
  await store.accounts.add({ ...ACCOUNT, name: 'Daily', watched: true });
  return store;
}

const entry = (id, changes) => ({
  ...ACCOUNT,
  genesis: 'G1',
  id,
  direction: 'in',
  amount: 1n,
  asset: ASSET,
  counterparty: null,
  operation: 'ft4.transfer',
  memo: null,
  txRid: `T${id}`,
  opIndex: 1,
  height: 1,
  timestamp: 1000,
  ...changes,
});

test('the largest amount comes back exact', async () => {
  const store = await storeWithAccount();
  const amount = 2n ** 256n - 1n;
  await store.accounts.record(ACCOUNT, {
    signers: [],
    joint: null,
    balances: [{ asset: ASSET, amount }],
    locked: [],
    stake: null,
    readAt: 1,
  });
  await store.history.add([entry(1, { amount })]);
  expect((await store.accounts.list())[0].balances[0].amount).toBe(amount);
  expect((await store.activity.page({ account: null }, null, 1))[0].amount).toBe(amount);
});

test('pages of entries that share one time lose none and repeat none', async () => {
  const store = await storeWithAccount();
  await store.history.add(Array.from({ length: 12 }, (_, i) => entry(i + 1)));
  const first = await store.activity.page({ account: ACCOUNT }, null, 5);
  const rest = await store.activity.page(
    { account: ACCOUNT },
    { timestamp: 1000, key: first.at(-1).key },
    100,
  );
  expect([...first, ...rest].map(({ id }) => id)).toEqual([12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1]);
});

test('a call that fails halfway stores nothing of itself', async () => {
  const store = await storeWithAccount();
  await expect(store.history.add([entry(1), entry(2, { operation: undefined })])).rejects.toThrow();
  expect(await store.activity.page({ account: null }, null, 10)).toEqual([]);
});

test('a history read before a wipe neither shows nor counts after it', async () => {
  const store = await storeWithAccount();
  await store.chains.save({ rid: 'C1', networkId: 'n', name: 'Chain', genesis: 'G2', facts: {} });
  await store.history.add([entry(9)]);
  await store.ledgers.extend({ ...ACCOUNT, genesis: 'G1' }, 9, 0);
  expect(await store.activity.page({ account: null }, null, 10)).toEqual([]);
  expect(await store.ledgers.current()).toEqual([]);
});

test.for([
  [
    'of a newer version',
    (file) => {
      const newer = new DatabaseSync(file);
      newer.exec('PRAGMA user_version = 999');
      newer.close();
    },
    /written by a newer Latchkey/,
  ],
  [
    'that is damaged',
    (file) => writeFileSync(file, 'not a database'.repeat(100)),
    /is damaged\. Your keys are not in it/,
  ],
])('a database %s is refused untouched', async ([, make, message]) => {
  const file = newFile();
  make(file);
  const before = readFileSync(file);
  await expect(openStore(file, STORE_WORKER)).rejects.toThrow(message);
  expect(readFileSync(file)).toEqual(before);
});
