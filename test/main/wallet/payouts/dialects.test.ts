import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readWorkbook } from '../../../../main/wallet/sheets/workbook.ts';
import { openQuestions } from '../../../../shared/contract/payouts.ts';
import { LatchkeyError } from '../../../../shared/errors.ts';
import { rounds, seed } from '../../../faults/form.ts';
import { CHR, OTH, readSheet, readTables, workbook } from '../../../support/sheets.ts';

const one = (...values) => fc.constantFrom(...values);

const payments = fc.array(
  fc.record({
    to: fc
      .uint8Array({ minLength: 32, maxLength: 32 })
      .map((bytes) => `AB${Buffer.from(bytes).toString('hex').slice(2).toUpperCase()}`),
    cents: fc.oneof(
      fc.integer({ min: 1, max: 999_999_999 }),
      fc.integer({ min: 1, max: 5000 }).map((whole) => whole * 100),
    ),
    asset: one(CHR, CHR, OTH),
    name: one('Åsa', 'Bo Ek', 'Cy'),
    note: one('', 'Rent', 'Invoice 7', 'May, June; July', '5" disk'),
  }),
  { minLength: 1, maxLength: 6 },
);

const dialects = fc.record({
  form: one(',', ',', ';', '\t', 'markdown', ' ', '=', 'xlsx'),
  order: fc.shuffledSubarray(['to', 'amount', 'asset', 'name', 'note'], { minLength: 5 }),
  headings: fc.record({
    to: one('recipient', 'Address', 'To'),
    amount: one('amount', 'Value'),
    asset: one('asset', 'token_symbol', 'token_address'),
  }),
  marks: one(['', '.'], ['', ','], [',', '.'], ['.', ','], ['\u00A0', ',']),
  idPrefix: one('', '0x'),
  hasTitle: fc.boolean(),
  hasTotal: fc.boolean(),
  quotesAll: fc.boolean(),
  lineEnd: one('\n', '\r\n', '\r'),
  encoding: one('utf8', 'utf16le'),
});

/** Each changes the rows of cells, or the lines of text. `at` is the index of a payment's row. */
const DAMAGES = {
  'a payment above the header': { rows: (rows, at) => rows.unshift(...rows.splice(at, 1)) },
  'a payment at the very end': { rows: (rows, at) => rows.push(...rows.splice(at, 1)) },
  'a lost recipient': { rows: (rows, at, place) => rows[at].splice(place('to'), 1, '') },
  'a lost amount': { rows: (rows, at, place) => rows[at].splice(place('amount'), 1, '') },
  'a cut id': {
    rows: (rows, at, place) => rows[at].splice(place('to'), 1, rows[at][place('to')].slice(0, -6)),
  },
  'an unknown heading': { rows: (rows, at, _, top) => rows[top].splice(at % rows[top].length, 1, 'Xyzzy') },
  'a lost header': { rows: (rows, _, __, top) => rows.splice(top, 1) },
  'a second amount': {
    rows: (rows, _, __, top) => rows.slice(top).map((row, i) => row.unshift(i ? '900' : 'Tokens')),
  },
  'a row that is paid already': {
    rows(rows, at, _, top) {
      rows.splice(at, 0, [...rows[at]]);
      for (let i = top; i < rows.length; i++)
        rows[i].unshift({ [top]: 'State', [at]: 'paid' }[i] ?? 'not paid');
    },
  },
  'no quotation marks': { lines: (lines) => lines.map((line) => line.replaceAll('"', '')) },
  'two stray quotation marks': {
    lines: (lines, at) =>
      lines.map((line, i) =>
        i === at ? line.replace(/[^,;\t]*$/, '"$&') : i === lines.length - 1 ? `${line}"` : line,
      ),
  },
  'a lost row, under a total': { needsTotal: true, rows: (rows, at) => rows.splice(at, 1) },
};

function written(list, dialect, damage, nth) {
  const { form, headings, marks, idPrefix, hasTitle, quotesAll, lineEnd, encoding } = dialect;
  const isList = form === ' ' || form === '=';
  const order = isList ? ['to', 'amount'] : dialect.order;
  function amountOf(cents) {
    if (form === 'xlsx') return cents / 100;
    const whole = String(Math.floor(cents / 100)).replace(/\B(?=(\d{3})+$)/g, marks[0]);
    // A bare 1,000 is rightly asked about.
    return cents % 100 === 0 && cents < 100_000
      ? whole
      : `${whole}${marks[1]}${String(cents % 100).padStart(2, '0')}`;
  }
  const cellsOf = ({ to, cents, asset, ...words }) => ({
    ...words,
    to: idPrefix + to,
    amount: isList && asset !== CHR ? `${amountOf(cents)}\u00A0${asset.symbol}` : amountOf(cents),
    asset: headings.asset === 'token_address' ? `0x${asset.id}` : asset.symbol,
  });
  const total = { to: 'Total', amount: amountOf(list.reduce((sum, { cents }) => sum + cents, 0)) };
  const hasTotal = damage?.needsTotal || (dialect.hasTotal && !isList);
  const records = [
    { name: 'name', note: 'note', ...headings },
    ...list.map(cellsOf),
    ...(hasTotal ? [total] : []),
  ];
  const top = hasTitle ? 1 : 0;
  const rows = [
    ...(hasTitle ? [['Payroll']] : []),
    ...records.map((record) => order.map((key) => record[key] ?? '')),
  ];
  const at = top + 1 + (nth % list.length);
  damage?.rows?.(rows, at, (key) => order.indexOf(key), top);
  if (form === 'xlsx') return workbook({ May: rows });

  const quote = (cell) =>
    quotesAll || cell.includes(form) || cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell;
  const lineOf = (row) =>
    form === 'markdown' ? `| ${row.join(' | ')} |` : (isList ? row : row.map(quote)).join(form);
  const lines = damage?.lines?.(rows.map(lineOf), at) ?? rows.map(lineOf);
  if (form === 'markdown') lines.splice(top + 1, 0, '|---|---:|');
  return Buffer.from(`\uFEFF${lines.join(lineEnd)}`, encoding);
}

/** Null where nothing can be approved. */
async function approvable(file, { form }) {
  try {
    const payout = await (form === 'xlsx' ? readTables(await readWorkbook(file)) : readSheet(file));
    if (openQuestions(payout).length > 0 || payout.rows.some(({ problem }) => problem)) return null;
    return payout.rows.map(({ payment: { to, asset, amount } }) => `${to} ${asset.id} ${amount}`);
  } catch (error) {
    if (error instanceof LatchkeyError) return null;
    throw error;
  }
}

const expected = (list) =>
  list.map(
    ({ to, asset, cents }) => `${to} ${asset.id} ${BigInt(cents) * 10n ** BigInt(asset.decimals - 2)}`,
  );
const options = { seed, numRuns: rounds(300, 10_000) };

test('payments in any dialect can be approved as they are', { timeout: 1_800_000 }, () =>
  fc.assert(
    fc.asyncProperty(payments, dialects, async (some, dialect) => {
      // In a list, a row without a unit beside one that has another is asked about.
      const list = some.map((each) =>
        /^[ =]$/.test(dialect.form) ? { ...each, asset: some[0].asset } : each,
      );
      expect(await approvable(written(list, dialect, null, 0), dialect)).toEqual(expected(list));
    }),
    options,
  ),
);

test('of a damaged sheet, exactly its payments can be approved, or nothing', { timeout: 1_800_000 }, () =>
  fc.assert(
    fc.asyncProperty(
      payments,
      dialects,
      one(...Object.keys(DAMAGES)),
      fc.nat(),
      async (list, dialect, damage, nth) => {
        const found = await approvable(written(list, dialect, DAMAGES[damage], nth), dialect);
        expect([null, expected(list).sort()]).toContainEqual(found?.sort() ?? null);
      },
    ),
    { ...options, numRuns: 2 * options.numRuns },
  ),
);
