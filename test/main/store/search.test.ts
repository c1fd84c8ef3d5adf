import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { openDatabase, openRepositories } from '../../../main/store/open.ts';
import { PLAIN } from '../../../main/wallet/chains/presets.ts';
import { temporaryFolder } from '../../support/wallet.ts';

const LEDGER = { chainRid: 'C1', accountId: 'AA11AA11', genesis: 'G1' };
const CHR = { id: 'C0FFEE', name: 'Chromia', symbol: 'CHR', decimals: 6, issuer: 'C1' };
const GOLD = { ...CHR, id: 'DEC0DE', name: 'Gold bar', symbol: 'AU' };

const entry = (id, changes) => ({
  ...LEDGER,
  id,
  direction: 'in',
  amount: 10n,
  asset: CHR,
  counterparty: null,
  operation: 'ft4.transfer',
  memo: null,
  txRid: `F00D${id}`,
  opIndex: 1,
  height: id,
  timestamp: id * 1000,
  ...changes,
});

function books() {
  const file = join(temporaryFolder(), 'wallet.db');
  const db = openDatabase(file);
  onTestFinished(() => db.sqlite.close());
  const store = openRepositories(db, file);
  store.networks.save({ ...PLAIN, id: 'n', name: 'Local', kind: 'custom', enabled: true, nodeUrls: [] });
  store.chains.save({ rid: 'C1', networkId: 'n', name: 'Chain', genesis: 'G1', facts: {} });
  store.accounts.add({ ...LEDGER, name: 'Daily', watched: true });
  store.history.add([
    entry(4, { direction: 'out', amount: 7n, counterparty: 'BB22BB22' }),
    entry(3, { asset: GOLD, memo: 'order 4711' }),
    entry(2, { counterparty: 'CC33CC33' }),
    entry(1, { operation: 'ft4.admin.mint' }),
  ]);
  const find = (text, filter) =>
    store.activity.page({ account: null, text, ...filter }, null, 10).map(({ id }) => id);
  return { store, find };
}

test('an entry is found by the beginning of any of its ids, its asset, its operation and its memo', () => {
  const { find } = books();
  const typed = [
    'bb22',
    '0xBB22BB22',
    'x"BB22BB22"',
    'BB22BB…BB22',
    'f00d2',
    'au',
    'gold BAR',
    'dec0',
    'mint',
    '4711',
  ];
  expect(typed.map((text) => find(text))).toEqual([[4], [4], [4], [4], [2], [3], [3], [3], [1], [3]]);
  expect([find('chr daily'), find('chr gold'), find('  ')]).toEqual([[4, 2, 1], [], [4, 3, 2, 1]]);
});

test('an entry is found by its exact amount, written in any way', () => {
  const { store, find } = books();
  const amounts = [12_500_000n, 125_000_000n, 1_500_000_000n, 1_500_000n, 50_000n];
  store.history.add([
    ...amounts.map((amount, i) => entry(5 + i, { amount })),
    entry(10, { amount: 125n, asset: { ...GOLD, decimals: 1 } }),
  ]);
  expect(['12.5', '12,50', '+12.5 chr', '125', '0.05', '12'].map((text) => find(text))).toEqual([
    [10, 5],
    [10, 5],
    [5],
    [6],
    [9],
    [],
  ]);
  expect(['1500', '1 500', '−1\u202F500 CHR', '1,500.00', '1,500'].map((text) => find(text))).toEqual([
    [7],
    [7],
    [7],
    [7],
    [8, 7],
  ]);
});

test('an entry is found by the present name of either chain, and by an id in groups', () => {
  const { store, find } = books();
  const far = { rid: 'C2', networkId: 'n', name: 'Harbour', genesis: 'G2', facts: {} };
  const counterparty = '0123456789ABCDEF'.repeat(4);
  store.chains.save(far);
  store.history.add([entry(5, { otherChain: 'C2', counterparty })]);
  expect([find('harb'), find('chain gold'), find(counterparty.match(/.{8}/g).join(' '))]).toEqual([
    [5],
    [3],
    [5],
  ]);
  store.chains.save({ ...far, name: 'Hamnö' });
  expect([find('harb'), find('hamno')]).toEqual([[], [5]]);
});

test('the search follows names and notes as they change', () => {
  const { store, find } = books();
  const contact = { chainRid: 'C1', accountId: 'BB22BB22' };
  store.contacts.save({ ...contact, name: 'Åsa Öberg' });
  store.notes.set({ txRid: 'F00D2', opIndex: 1 }, 'Rent for May');
  expect([find('asa ob'), find('rent')]).toEqual([[4], [2]]);

  store.contacts.save({ ...contact, name: 'Landlord' });
  store.notes.set({ txRid: 'F00D2', opIndex: 1 }, 'Deposit');
  store.accounts.rename(LEDGER.accountId, 'Savings');
  expect(['åsa', 'rent', 'daily', 'land', 'deposit savings'].map((text) => find(text))).toEqual([
    [],
    [],
    [],
    [4],
    [2],
  ]);

  store.contacts.remove(contact);
  store.notes.set({ txRid: 'F00D2', opIndex: 1 }, '');
  expect([find('land'), find('deposit')]).toEqual([[], []]);
});

test('a party on another chain goes by the name that it has there', () => {
  const { store, find } = books();
  const [here, there] = ['C1', 'C2'].map((chainRid) => ({ chainRid, accountId: 'DD44DD44' }));
  store.contacts.save({ ...here, name: 'Namesake' });
  store.ledgers.extend(LEDGER, 4, 0);
  store.history.add([entry(5, { counterparty: 'DD44DD44', otherChain: 'C2' })]);
  store.contacts.save({ ...there, name: 'Abroad' });
  expect([find('namesake'), find('abroad')]).toEqual([[], [5]]);
});

test("a forgotten account's words do not pass to the entries stored after it", () => {
  const { store, find } = books();
  store.accounts.remove(LEDGER);
  store.accounts.add({ ...LEDGER, name: 'Again', watched: true });
  store.history.add([entry(8), entry(9)]);
  expect([find('gold'), find('daily'), find('again')]).toEqual([[], [], [9, 8]]);
});

test('typed text is never read as search syntax', () => {
  const { find } = books();
  expect(['chr OR gold', 'chr NOT mint', 'words:chr', 'NEAR(chr daily)'].map((text) => find(text))).toEqual([
    [],
    [],
    [],
    [],
  ]);
  expect(find('"gold* -bar^')).toEqual([3]);
  fc.assert(
    fc.property(
      fc.string({ unit: fc.oneof(fc.constantFrom(...'"*:()^- a'), fc.string({ unit: 'binary' })) }),
      (text) => Array.isArray(find(text)),
    ),
  );
});

test('filters narrow the list together, and a period includes both its ends', () => {
  const { find } = books();
  expect(find('', { direction: 'out' })).toEqual([4]);
  expect(find('', { account: LEDGER, direction: 'in', assetId: CHR.id })).toEqual([2, 1]);
  expect(find('', { from: 2000, until: 3000 })).toEqual([3, 2]);
  expect(find('chr', { from: 2001, until: 3999 })).toEqual([]);
});

test('an entry gets its running balance only once all before it are stored', () => {
  const { store } = books();
  const balances = () => store.activity.page({ account: null }, null, 10).map(({ balance }) => balance);
  expect(balances()).toEqual([null, null, null, null]);
  store.ledgers.extend(LEDGER, 2, 0);
  expect(balances()).toEqual([null, null, 20n, 10n]);
  store.ledgers.extend(LEDGER, 4, 0);
  expect(balances()).toEqual([13n, 10n, 20n, 10n]);
});

test('a long history is booked in steps, and is whole only after the last', () => {
  const { store } = books();
  store.ledgers.extend(LEDGER, 4, 0);
  store.history.add(Array.from({ length: 600 }, (_, i) => entry(604 - i)));
  const begun = store.ledgers.extend(LEDGER, 604, 1);
  expect([begun.through, store.ledgers.get(LEDGER).through]).toEqual([504, 4]);

  expect(store.ledgers.extend(LEDGER, 604, 1, begun).through).toBe(604);
  expect(store.ledgers.get(LEDGER)).toMatchObject({
    through: 604,
    balances: [{ amount: 6013n }, { amount: 10n }],
  });
  expect(store.activity.page({ account: null }, null, 1)[0].balance).toBe(6013n);
});

test('a chain has an archive after a wipe, whichever way the ids of its first blocks are ordered', () => {
  const { store } = books();
  const archivedUnder = (genesis) => {
    store.chains.save({ rid: 'C1', networkId: 'n', name: 'Chain', genesis, facts: {} });
    return store.archive.chains();
  };
  expect(['G1', 'G0', 'G2'].map(archivedUnder)).toEqual([[], ['C1'], ['C1']]);
});

test('a curve opens with the balance that its period found, and runs on to now', () => {
  const { store } = books();
  store.ledgers.extend(LEDGER, 4, 0);
  const curve = (from, until) =>
    store.ledgers.curve(LEDGER, CHR.id, { from, until }, 9000).map(Object.values).join(' ');
  expect(curve(null, null)).toBe('1000,0 1000,10 2000,20 4000,13 9000,13');
  expect(curve(1500, 3999)).toBe('1500,10 2000,20 3999,20');
  expect(curve(5000, null)).toBe('5000,13 9000,13');
  expect(curve(null, 999)).toBe('');
});

test('a word of many entries gives them all in order, whether or not the newest ones fill a page', () => {
  const { store, find } = books();
  const ids = Array.from({ length: 200 }, (_, i) => 204 - i);
  const memoOf = (id) => (id % 2 === 0 ? 'even' : id % 5 === 0 ? 'odd fifth' : 'odd');
  // Seven share each time, so that pages end within one.
  store.history.add(ids.map((id) => entry(id, { memo: memoOf(id), timestamp: 10_000 + Math.floor(id / 7) })));
  function findAll(text, after = null) {
    const page = store.activity.page({ account: null, text }, after, 10);
    return page.length < 10 ? page : [...page, ...findAll(text, page.at(-1))];
  }
  const found = (text) => findAll(text).map(({ id }) => id);
  expect(found('ev')).toEqual(ids.filter((id) => id % 2 === 0));
  expect(found('fif')).toEqual(ids.filter((id) => id % 10 === 5));
  expect(find('ev', { direction: 'out' })).toEqual([]);
});

test('a word that only old entries have is found in order, whether few or very many have it', () => {
  const { store, find } = books();
  const ids = Array.from({ length: 1300 }, (_, i) => 1304 - i);
  const memoOf = (id) => (id > 1204 ? 'new' : id % 400 === 0 ? 'old bonus' : 'old');
  store.history.add(ids.map((id) => entry(id, { memo: memoOf(id) })));
  expect(find('old')).toEqual(ids.slice(100, 110));
  expect(find('old bonus')).toEqual([1200, 800, 400]);
  expect(find('bonus', { until: 800_000 })).toEqual([800, 400]);
  expect(find('bonus new')).toEqual([]);
});
