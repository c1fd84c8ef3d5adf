import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readWorkbook } from '../../../../main/wallet/sheets/workbook.ts';
import { A, B, C, outcomeOf, readSheet, readTables, workbook } from '../../../support/sheets.ts';

const HEADER = ['to', 'amount', 'asset'];
const outcome = async (worksheets, ...answers) =>
  outcomeOf(await readTables(await readWorkbook(workbook(worksheets)), { answers }));
const paying = (amount, asset = 'OTH') => outcome({ May: [HEADER, [A, amount, asset]] });

test('a workbook is known by its content, and its rows keep their numbers', async () => {
  const file = workbook({
    May: [['Payroll'], [], ['', 'Name', 'To', 'Amount'], ['', 'Åsa & co', A, 1234.56]],
  });
  expect((await readSheet(file)).rows).toMatchObject([
    { row: 4, label: 'Åsa & co', payment: { to: A, amount: 1_234_560_000n } },
  ]);
});

test.each([
  [1.234, '1.234'],
  [0.1 + 0.2, '0.3'],
  [0.1 + 0.7, '0.8'],
  [1.23456789e-7, '0.000000123456789'],
  [123456789012345, '123456789012345'],
  [{ xml: '<v>1000000000.000001</v>' }, '1000000000.000001'],
  ['0.123456789012345678', '0.123456789012345678'],
  [{ xml: '<f>2*2</f><v>5</v>' }, '5'],
])('the cell %j pays %s', async (cell, amount) => {
  expect(await paying(cell)).toEqual([`A ${amount} OTH`]);
});

test.each([
  [{ xml: '<f>2*2</f><v></v>' }, 'OTH', /a formula that failed, or was saved without its value/],
  [{ xml: '<f>1/0</f><v>#DIV/0!</v>', attributes: 't="e"' }, 'OTH', /“#DIV\/0!”: a formula that failed/],
  [1, { xml: '<v>#N/A</v>', attributes: 't="e"' }, /no asset called “#N\/A”/],
  [1, { xml: '<f>Z1</f>' }, /no asset called “#FORMULA!”/],
  [{ xml: '<v>46000</v>', attributes: 's="1"' }, 'OTH', /“2025-12-09” is not an amount/],
  [1234567890123450000, 'OTH', /digits may be lost/],
])('a cell without an exact value stops its row (%#)', async (amount, asset, cause) => {
  expect(await paying(amount, asset)).toMatch(cause);
});

test('number cells do not say which decimal mark a text has', async () => {
  expect(await outcome({ May: [HEADER, [A, 0.5], [B, '1,500']] })).toMatch(/Which decimal mark/);
  expect(await outcome({ May: [HEADER, [A, 1.234], [B, '1,5']] })).toEqual(['A 1.234 CHR', 'B 1.5 CHR']);
});

test('the worksheet with payments is found, and of several the user chooses', async () => {
  const [Notes, May, June] = [[['Read me']], [HEADER, [A, 1]], [[B, 2]]];
  expect(await outcome({ Empty: [], Notes, May })).toEqual(['A 1 CHR']);
  expect(await outcome({ Notes, May, June })).toMatch(/^Several worksheets/);
  expect(await outcome({ Notes, May, June }, 'June')).toEqual(['B 2 CHR']);
});

test('rows that a filter hides are asked about', async () => {
  const sheets = {
    Notes: [['Read me']],
    May: [HEADER, [A, 1], Object.assign([B, 2], { hidden: true }), [C, 3]],
  };
  expect(await outcome(sheets)).toBe('Row 3 is hidden in the spreadsheet.');
  expect(await outcome(sheets, 'Leave it out')).toEqual(['A 1 CHR', 'C 3 CHR']);
});

test('the limits hold for what a small file unpacks to', async () => {
  const bomb = zipSync({ 'xl/workbook.xml': new Uint8Array(65 * 2 ** 20) }, { level: 1 });
  await expect(readSheet(bomb)).rejects.toThrow(/Unpacked, it is over 64 MiB/);
  const repeated = Array(600).fill(['x'.repeat(30_000)]);
  await expect(outcome({ repeated })).rejects.toThrow(/cells hold over 16 MiB/);
  const sparse = [[...Array(1000).fill(''), 1], ...Array(10_000).fill([]), [1]];
  await expect(outcome({ sparse })).rejects.toThrow(/spans over 10 million cells/);
});

test('a changed digit in a damaged file is not paid', async () => {
  const file = workbook({ May: [HEADER, [A, 1111]] }, { level: 0 });
  file.write('9', file.indexOf('1111'));
  await expect(readSheet(file)).rejects.toThrow(/damaged/);
  await expect(readSheet(zipSync({ 'content.xml': Buffer.from('<a/>') }))).rejects.toThrow(/not an \.xlsx/);
});
