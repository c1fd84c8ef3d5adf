import { expect, test } from 'vitest';
import { portfoliosOf } from '../../renderer/home/portfolio.ts';

const [MAINNET, SANDBOX] = ['mainnet', 'sandbox'].map((kind) => ({ id: kind, kind, name: kind }));
const [A, B, C] = ['A', 'B', 'C'].map((rid) => ({ rid, name: rid, network: MAINNET }));
const PRACTICE = { rid: 'P', name: 'P', network: SANDBOX };
const GOLD = { id: '01', name: 'Gold', symbol: 'GOLD', decimals: 2, issuer: 'A' };

const gold = (amount, facts = {}) => ({ asset: { ...GOLD, ...facts }, amount });
const account = (chain, balances, more = {}) => ({
  ...{ chain, id: 'ME', keys: ['K'], balances, locked: [], unsolicited: [], hidden: [], stake: null },
  ...more,
});
const staked = (amount) => ({ kind: 'stake', asset: GOLD, parts: [{ amount }] });
const transfer = (state, to = 'ME', toChain = 'B', reached = state === 'unclaimed' ? 1 : 0) => ({
  ...{ chain: A, from: 'ME', to: { id: to }, toChain, route: ['A', toChain], progress: { state, reached } },
  ...gold(7n),
});
const portfolios = (accounts, transfers = [], attention = []) =>
  portfoliosOf(accounts, [A, B, C], transfers, attention);

test('an asset is one row, summed over chains, with what is free, staked, locked and on its way', () => {
  const accounts = [
    account(A, [gold(100n)], { stake: staked(20n) }),
    account(B, [gold(5n)], { locked: [gold(3n), gold(1n)] }),
  ];
  expect(portfolios(accounts, [transfer('moving')])[0].rows).toMatchObject([
    {
      amounts: { free: 105n, staked: 20n, locked: 4n, 'on its way': 7n },
      holdings: [
        { chain: A, amounts: { free: 100n, staked: 20n, locked: 0n, 'on its way': 0n } },
        { chain: B, amounts: { free: 5n, staked: 0n, locked: 4n, 'on its way': 7n } },
      ],
    },
  ]);
});

test('practice tokens and watched accounts are summed apart, after real money', () => {
  const accounts = [
    account(PRACTICE, [gold(1n)]),
    account(A, [gold(2n)], { id: 'THEM', keys: [] }),
    account(A, [gold(3n)]),
  ];
  expect(
    portfolios(accounts).map(({ network, isWatched, rows }) => [
      network.kind,
      isWatched,
      rows[0].amounts.free,
    ]),
  ).toEqual([
    ['mainnet', false, 3n],
    ['mainnet', true, 2n],
    ['sandbox', false, 1n],
  ]);
});

test.each([{ id: '02' }, { decimals: 6 }, { issuer: 'B' }])(
  'an asset with one symbol but %o has a row of its own',
  (facts) => {
    expect(portfolios([account(A, [gold(1n)]), account(B, [gold(2n, facts)])])[0].rows).toMatchObject([
      { amounts: { free: 1n }, hasNamesake: true },
      { amounts: { free: 2n }, hasNamesake: true },
    ]);
  },
);

test.each([
  ['moving', 'THEM', 0n],
  ['returning', 'THEM', 7n],
  ['overdue', 'THEM', 7n],
  ['held up', 'ME', 7n],
  ['closing', 'ME', 0n],
  ['arrived', 'ME', 0n],
  ['refunded', 'ME', 0n],
])('of a transfer that is %s to %s, %s is on its way to the user', (state, to, amount) => {
  const [{ rows }] = portfolios([account(A, [gold(1n)])], [transfer(state, to)]);
  expect(rows[0].amounts['on its way']).toBe(amount);
});

test('a transfer that waits for an account to be opened counts once, though it is a deposit too', () => {
  const deposit = { kind: 'deposit', chain: C, accountId: 'ME', amounts: [gold(7n)] };
  for (const attention of [[], [deposit]]) {
    const [{ rows }] = portfolios([account(A, [gold(1n)])], [transfer('unclaimed', 'ME', 'C')], attention);
    expect(rows).toMatchObject([{ amounts: { free: 1n, 'on its way': 7n } }]);
  }
});

test('what has reached an open account counts once, while its transfer or its deposit is still listed', () => {
  const accounts = [account(A, [gold(1n)]), account(B, [gold(7n)])];
  const deposit = { kind: 'deposit', chain: B, accountId: 'ME', amounts: [gold(7n)] };
  for (const state of ['unclaimed', 'held up']) {
    const [{ rows }] = portfolios(accounts, [transfer(state, 'ME', 'B', 1)], [deposit]);
    expect(rows).toMatchObject([{ amounts: { free: 8n, 'on its way': 0n } }]);
  }
});

test('a staked asset that is hidden still adds up, and a total names the chains that it leaves out', () => {
  const hidden = [GOLD];
  const [{ rows }] = portfolios([
    account(A, [], { hidden, stake: staked(20n), freeToStake: 4n }),
    account(B, [], { hidden }),
    account(C, [], { hidden: [{ ...GOLD, issuer: 'A STRANGER' }] }),
    account(C, [], { hidden, id: 'THEM', keys: [] }),
    account(PRACTICE, [], { hidden }),
  ]);
  expect(rows).toMatchObject([{ amounts: { free: 4n, staked: 20n }, hiddenOn: [B] }]);
});

test('a gift does not fold away an asset that another account has asked for', () => {
  const given = account(B, [gold(1n)], { unsolicited: [GOLD.id] });
  expect(portfolios([given])[0].rows).toMatchObject([{ isUnsolicited: true }]);
  expect(portfolios([given, account(A, [gold(1n)])])[0].rows).toMatchObject([{ isUnsolicited: false }]);
});
