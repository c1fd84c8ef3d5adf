import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AmbiguousAmountError, formatAmount, InvalidAmountError, parseAmount } from '../../shared/amount.ts';
import { formatBalance, symbolOf } from '../../shared/assets.ts';

const MOST = 2n ** 256n - 1n;
const amounts = [
  fc.bigInt(1n, MOST).chain((most) => fc.bigInt(1n, (most >> (most % 256n)) + 1n)),
  fc.nat(78),
];

function errorOf(typed, decimals = 6) {
  try {
    return parseAmount(typed, decimals);
  } catch (error) {
    return error;
  }
}

test.each([
  ['1.5', 1_500_000n],
  ['1,5', 1_500_000n],
  [' 12 \n', 12_000_000n],
  ['.5', 500_000n],
  ['5.', 5_000_000n],
  ['007', 7_000_000n],
  ['0.000001', 1n],
  ['1.5000000000', 1_500_000n],
  ['1.500', 1_500_000n],
  ['0,500', 500_000n],
  ['1,5000', 1_500_000n],
  ['1234,567', 1_234_567_000n],
  ['1 500', 1_500_000_000n],
  ['1\u00A0500,25', 1_500_250_000n],
  ['1,500.25', 1_500_250_000n],
  ['1.500,25', 1_500_250_000n],
  ["1'500.25", 1_500_250_000n],
  ['1,500,000', 1_500_000_000_000n],
  ['1.500.000', 1_500_000_000_000n],
  ['１２．５', 12_500_000n],
  ['\u202A12.5\u202C', 12_500_000n],
  ['9007199254.740993', 9_007_199_254_740_993n],
])('%j of an asset with 6 decimals is %d units', (typed, units) => {
  expect(parseAmount(typed, 6)).toBe(units);
});

test.each([
  ['1.0000001', 6, 'at most 6 decimals'],
  ['0,0000005', 6, 'at most 6 decimals'],
  ['1.5', 0, 'only whole numbers'],
  ['', 6, 'Enter an amount'],
  ['0.000', 6, 'above zero'],
  ['-1', 6, 'above zero'],
  ['−1', 6, 'above zero'],
  [`${MOST + 1n}`, 0, 'larger than any asset'],
  ['9'.repeat(201), 0, 'too many digits'],
])('%j with %i decimals is refused: %s', (typed, decimals, reason) => {
  expect(errorOf(typed, decimals)).toBeInstanceOf(InvalidAmountError);
  expect(errorOf(typed, decimals).message).toContain(reason);
});

test.each([
  '.',
  'ten',
  '1e3',
  '0x10',
  '1 5',
  '1.2.3',
  '12,34.5',
  '1,500 000',
  '5 CHR',
  '10²',
  '1½',
  '1.500,',
  '1,500.',
])('%j is not an amount', (typed) =>
  expect(errorOf(typed).message).toBe(`"${typed}" is not an amount. Write a number such as 12.5.`),
);

describe('a comma before three digits', () => {
  test.each([
    ['1,500', '1500', '1.5'],
    ['10,000', '10000', '10'],
    ['100,050', '100050', '100.05'],
  ])('as in %s is questioned, with the readings %s and %s', (typed, ...readings) => {
    expect(errorOf(typed)).toBeInstanceOf(AmbiguousAmountError);
    expect(errorOf(typed).readings).toEqual(readings);
  });

  test('has readings that are not questioned again', () => {
    expect(errorOf('1,234').readings.map((reading) => parseAmount(reading, 3))).toEqual([1_234_000n, 1234n]);
  });
});

test.each([
  [0n, 6, '0'],
  [1n, 6, '0.000001'],
  [1_500_000n, 6, '1.5'],
  [1000n, 0, '1\u202F000'],
  [-1_234_567_123_456n, 6, '−1\u202F234\u202F567.123456'],
])('%d units with %i decimals are written %s', (units, decimals, text) => {
  expect(formatAmount(units, decimals)).toBe(text);
});

test('every amount that is written is read back exactly, with a point or with a comma', () => {
  const roundTrips = fc.property(...amounts, fc.boolean(), (units, decimals, grouped) => {
    const text = formatAmount(units, decimals, { grouped });
    expect(parseAmount(text, decimals)).toBe(units);
    expect(errorOf(text.replace('.', ','), decimals)).toBeOneOf([units, expect.any(AmbiguousAmountError)]);
  });
  fc.assert(roundTrips, {
    seed: 1,
    numRuns: 2000,
    examples: [
      [MOST, 0, true],
      [MOST, 78, false],
      [1234n, 3, true],
    ],
  });
});

test('one decimal too many is never rounded away', () => {
  const refuses = fc.property(...amounts, fc.integer({ min: 1, max: 9 }), (units, decimals, digit) => {
    const text = formatAmount(units * 10n + BigInt(digit), decimals + 1);
    expect(errorOf(text, decimals).message).toContain('Nothing is rounded');
  });
  fc.assert(refuses, { seed: 1, numRuns: 500 });
});

test.each([
  ['PLAY', 'PLAY'],
  ['USDC.e', 'USDC.e'],
  ['', '“”'],
  ['000', '“000”'],
  ['CHR” to Savings and 0', "“CHR' to Savings …”"],
])('the symbol %j is shown as %s, so that it cannot pass for part of a sentence', (symbol, shown) => {
  expect(symbolOf({ symbol })).toBe(shown);
  expect(formatBalance({ amount: 125n, asset: { symbol, decimals: 1 } })).toBe(`12.5 ${shown}`);
});
