import { expect, test } from 'vitest';
import { A, B, CHR, outcomeOf, readSheet as read, USD } from '../../../support/sheets.ts';

const outcomes = async (...given) =>
  (await read(...given)).rows.map(({ payment, problem }) => problem ?? payment.amount);
const amounts = (cells, options?) =>
  outcomes(['to\tamount', ...cells.map((cell) => `${A}\t${cell}`)].join('\n'), options);
const matching = (...causes) =>
  causes.map((cause) => (cause instanceof RegExp ? expect.stringMatching(cause) : cause));

const CLEAN = `name,recipient,amount,note\nÅsa,${A},1234.5,Rent €\nBo,${B},0.25,\n`;
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['commas', CLEAN],
  ['a byte order mark and CRLF', `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`],
  ['CR alone, and an end-of-file mark', `${CLEAN.replaceAll('\n', '\r')}\x1A`],
  ['UTF-16 and tabs', utf16(`\uFEFF${CLEAN.replaceAll(',', '\t')}`)],
  ['a NUL after its texts', CLEAN.replace(/Åsa|Bo|€/g, '$&\0')],
  ['UTF-16 big-endian with no mark', utf16(CLEAN).swap16()],
  ['Windows-1252', Buffer.from(CLEAN.replace('€', '\x80'), 'latin1')],
  [
    'semicolons and decimal commas',
    `sep=;\nname;recipient;amount;note\nÅsa;${A};1.234,50;Rent €\nBo;${B};0,25;`,
  ],
  [
    'quoted thousands, and spaces after commas',
    `name, recipient, amount, note\nÅsa, ${A}, "1,234.5", Rent €\nBo, ${B}, .25,`,
  ],
  [
    'empty cells under tabs',
    `\tnote\tname\tto\tamount\n\tRent €\tÅsa\t${A}\t1\u202F234,5\n\t\tBo\t${B}\t0,25`,
  ],
  [
    'titles, blank rows and a total',
    `Payroll, May; final\n,,,\n\n${CLEAN.replace('\nBo', '\n\n,,,\nBo')}Total,,1234.75,\n`,
  ],
  [
    'other headings in another order',
    `Comment,AMOUNT (CHR), Account_ID ,Recipient\nRent €,1'234.5,0x${A.toLowerCase()},Åsa\n,0.25 CHR,="${B}",Bo`,
  ],
])('a sheet with %s reads as the clean one', async (_, content) => {
  const payout = await read(content);
  expect(outcomeOf(payout)).toEqual(['A 1234.5 CHR', 'B 0.25 CHR']);
  expect(payout.rows).toMatchObject([
    {
      label: 'Åsa',
      note: 'Rent €',
      payment: { to: A, asset: CHR, amount: 1_234_500_000n, memo: null },
      problem: null,
    },
    { label: 'Bo', note: null, payment: { to: B, asset: CHR, amount: 250_000n, memo: null }, problem: null },
  ]);
});

test('two columns need no header, in either order, and a broken first row is not taken for a title', async () => {
  expect(await outcomes(`${A}\t1,5\n${B}\t2`)).toEqual([1_500_000n, 2_000_000n]);
  expect(await outcomes(`May\n1,5;${A}\n2;${B}`)).toEqual([1_500_000n, 2_000_000n]);
  expect(await outcomes(`1.2E+63,7\n${B},2`)).toEqual(
    matching(/turned this id into the number 1\.2E\+63/, 2_000_000n),
  );
});

test('rows keep the numbers that a spreadsheet shows', async () => {
  const { rows, ignored, reading } = await read(
    `Title\n\nto,amount,note,Department\n${A},1,"two\nlines"\n\n${B},2`,
  );
  expect([rows.map(({ row }) => row), ignored]).toEqual([[4, 6], ['the title in row 1']]);
  expect(reading.columns.at(-1)).toMatchObject({ letter: 'D', heading: 'Department', role: 'unused' });
});

test('totals that are right are passed over, and never in silence', async () => {
  const { rows, ignored } = await read(`to,amount\n${A},1\nTotal,1\n${B},2\nTotal,3`);
  expect([rows.map(({ payment }) => payment.to), ignored]).toEqual([[A, B], ['the total in rows 3 and 5']]);
});

test('the column of ids is not taken for names as well', async () => {
  expect((await read(`recipient,amount\n${A},１２．５`)).rows).toMatchObject([
    { label: null, payment: { amount: 12_500_000n } },
  ]);
});

test('1.500 is read only where its column or the user says which mark it has', async () => {
  expect(await amounts(['1.500', '2'])).toEqual(matching(/“1\.500” can mean 1500 or 1\.5\./, 2_000_000n));
  expect(await amounts(['1.500', '0,5', '2,5'])).toEqual([1_500_000_000n, 500_000n, 2_500_000n]);
  expect(await amounts(['1.500', '1,500', '0.500', '2.5'])).toEqual([
    1_500_000n,
    1_500_000_000n,
    500_000n,
    2_500_000n,
  ]);
  expect(await amounts(['1,500', '0.5', '0,5'])).toEqual(matching(/can mean/, 500_000n, 500_000n));
  expect(await amounts(['1,500', '2.5'], { decimalMark: ',' })).toEqual(
    matching(1_500_000n, /not written with a decimal comma/),
  );
  expect(await amounts(['12,34,567.5', '1,234,567'])).toEqual([1_234_567_500_000n, 1_234_567_000_000n]);
});

test('an amount that cannot be paid exactly is a problem of its row', async () => {
  expect(await amounts(['', '0', '-1', '(1)', '1.2E+06', '0.0000001', '$5', '5%', '1,2,3', '5 USD'])).toEqual(
    matching(
      /missing/,
      /above zero/,
      /above zero/,
      /above zero/,
      /digits may be lost/,
      /at most 6 decimals/,
      /not an amount/,
      /not an amount/,
      /not an amount/,
      /several assets/,
    ),
  );
  expect(await outcomes(`to,amount\n${A},12,5`)).toEqual(matching(/more cells than there are columns/));
});

test('an asset is named by a word that fits one that the account holds, or by its id', async () => {
  const assets = ['chr', 'Chromia', USD.id.toLowerCase(), 'USD', 'ETH'];
  expect(
    await outcomes(
      ['to,amount,token', ...assets.map((asset) => `${A},1,${asset}`), `${A},1 D0,CHR`].join('\n'),
    ),
  ).toEqual(
    matching(
      1_000_000n,
      1_000_000n,
      100n,
      /several assets called “USD”/,
      /no asset called “ETH”/,
      /different assets/,
    ),
  );
  expect(await outcomes(`${A},1`, { assetId: null })).toEqual(matching(/names no asset/));
});

test.each([
  ['\n \n', /empty/],
  ['to,amount\n', /no rows under it/],
  [
    `to,amount,note\n${A},1,fine\n${A},1,"never closed\n${B},2,`,
    /Row 3 has a quotation mark that is never closed/,
  ],
  ['PK\x03\x04\x14\x00', /save it as CSV/],
  ['%PDF-1.7', /neither text nor an .xlsx/],
])('a sheet is refused whole, with its cause (%#)', (content, cause) =>
  expect(read(content)).rejects.toThrow(cause),
);

test('a sheet of over 50,000 rows is refused before any row is looked up', async () => {
  const looked = [];
  await expect(
    read(`to,amount\n${'x,1\n'.repeat(50_001)}`, { lookUp: (cell) => looked.push(cell) }),
  ).rejects.toThrow(/over 50,000 rows/);
  expect(looked).toEqual([]);
});
