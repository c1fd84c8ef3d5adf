import { expect, test } from 'vitest';
import { NO_FACTS } from '../../../main/review/facts.ts';
import { review } from '../../../main/review/review.ts';
import { fromHex } from '../../../shared/bytes.ts';

const [DAILY, SAVINGS, STRANGER] = ['A1', 'B2', 'C3'].map((byte) => byte.repeat(32));
const CHR = '5F16D1545A0881F971B164F1601CBBF51C29EFD0633B2730DA18C403C3B428B5';
const asset = { id: CHR, name: 'Chromia', symbol: 'CHR', decimals: 1 };
const wallet = {
  names: new Map([
    [DAILY, 'Daily'],
    [SAVINGS, 'Savings'],
  ]),
  keys: new Set(),
  familiar: new Set(),
  findLookAlike: () => undefined,
  holdings: new Map([
    [DAILY, [{ asset, amount: 100n }]],
    [SAVINGS, []],
  ]),
};

const by = (account, name, ...args) => [
  { name: 'ft4.ft_auth', args: [fromHex(account), fromHex('D0'.repeat(32))] },
  { name, args },
];
const transfer = (from, to, amount) => by(from, 'ft4.transfer', fromHex(to), fromHex(CHR), amount);
const changesOf = (...operations) =>
  review(
    { chainRid: CHR, operations: operations.flat(), signers: [] },
    { ...NO_FACTS, asset: () => asset, wallet },
  ).balanceChanges?.map(({ account, change, leaves }) => [account.name, change, leaves]);

test("transfers and burns are summed for each of the user's accounts", () => {
  const burn = by(DAILY, 'ft4.burn', fromHex(CHR), 5n);
  expect(changesOf(transfer(DAILY, STRANGER, 20n), transfer(DAILY, SAVINGS, 30n), burn)).toEqual([
    ['Daily', '−5.5 CHR', '4.5 CHR'],
    ['Savings', '+3 CHR', '3 CHR'],
  ]);
});

test('what cancels out is no change, and more than is held leaves nothing to show', () => {
  expect(changesOf(transfer(DAILY, STRANGER, 7n), transfer(STRANGER, DAILY, 7n))).toBeUndefined();
  expect(changesOf(transfer(DAILY, STRANGER, 101n))).toEqual([['Daily', '−10.1 CHR', null]]);
});

test('a transfer to another chain leaves this one, also when it goes to the same id there', () => {
  const terms = [fromHex(DAILY), fromHex(CHR), 25n, [fromHex(STRANGER)], 1000];
  expect(changesOf(by(DAILY, 'ft4.crosschain.init_transfer', ...terms))).toEqual([
    ['Daily', '−2.5 CHR', '7.5 CHR'],
  ]);
});
