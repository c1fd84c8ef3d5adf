import { expect, test } from 'vitest';
import { openQuestions } from '../../../../shared/contract/payouts.ts';
import { A, B, C, outcomeOf, readSheet, workbook } from '../../../support/sheets.ts';

const contacts = { Ada: A, 'Bo Ek': B };
const outcome = async (text, ...answers) => outcomeOf(await readSheet(text, { contacts, answers }));
const offered = async (text, ...answers) =>
  openQuestions(await readSheet(text, { contacts, answers })).map(({ options }) =>
    options.map(({ label }) => label),
  );
const noted = (note) => `to,amount,note\n${A},12,${note}`;
const titled = (title) => `${title}\nto,amount\n${A},12`;
const inUnused = (cell) => `to\tamount\tTeam\n${A}\t12\t${cell}`;

test('a split amount that makes its row too long gets a remedy, and no answer that leads nowhere', async () => {
  const text = `address,amount\n${A},1,250.00`;
  expect(await offered(text)).toEqual([[]]);
  expect(await outcome(text)).toMatch(/“1,250\.00” makes more cells .* such as 1250\.5/);
});

test('a scale in the heading of the amount gets no answer that leads nowhere', async () => {
  const text = `to,amount (in thousands)\n${A},1`;
  expect(await offered(text)).toEqual([]);
  expect(await outcome(text)).toMatch(/no asset called “thousands”/);
});

test('a question about a status names its column, and a no under "Paid?" brings none', async () => {
  const text = `to,amount,Paid?\n${A},1,no\n${B},2,FALSE\n${C},3,yes`;
  expect(await outcome(text)).toBe('Row 4 is marked “yes” under “Paid?”. It may be paid already.');
  expect(await outcome(text, 'Leave it out')).toEqual(['A 1 CHR', 'B 2 CHR']);
  const hidden = Object.assign([A, 1, 'yes'], { hidden: true });
  expect(await outcome(workbook({ May: [['to', 'amount', 'Paid?'], hidden] }))).toMatch(
    /hidden in the spreadsheet, and marked “yes” under “Paid\?”/,
  );
});

test.each(['Approved', 'To be paid', 'Unpaid'])('a no under %j is asked about', async (heading) => {
  expect(await outcome(`to,amount,${heading}\n${A},1,no`, 'As the paid status')).toBe(
    `Row 2 is marked “no” under “${heading}”.`,
  );
});

test.each([
  ...['50 rent', '5 rent for May', '250.00 rent', '50 books'].map((note) => [
    noted(note),
    /split at its comma/,
    'That is correct',
  ]),
  ...['All amounts in thousands', 'Payroll (in millions)', 'Beträge in Tsd.', 'Amounts in cents'].map(
    (title) => [titled(title), /^Row 1 says .* paid as it is written/, 'Pay them as written'],
  ),
  ...['Already paid', 'Payroll May - PAID', 'Paid on 5 May 2026', 'Do not pay', 'Cancelled'].map((title) => [
    titled(title),
    /^Row 1 says .* may be paid already/,
    'It is still to be paid',
  ]),
  [workbook({ Paid: [[A, 12]] }), /^The worksheet's name says “paid”/, 'It is still to be paid'],
  ...['Bo Ek 5', 'Bo Ek=5', 'Bo Ek;2,5', 'and Ada: 5 CHR', '5 CHR to Bo Ek'].map((cell) => [
    inUnused(cell),
    /^Row 2: .* looks like another payment/,
    'It is only text',
  ]),
  [inUnused(`${B}: 5 CHR`), /further rows/, 'It is only text'],
])('what may change or add a payment is asked about (%#)', async (text, question, answer) => {
  expect(await outcome(text)).toMatch(question);
  expect(await outcome(text, answer)).toEqual(['A 12 CHR']);
});

test.each([
  ...['12 hours', '2 tickets', '21 May', '2026 bonus', '2nd half', '10% bonus', '2026-05-01'].map(noted),
  ...['To be paid in May', 'Not yet paid', 'Unpaid invoices', 'Paid leave', 'Payroll in May'].map(titled),
  ...['Bo Ek', 'Bo Ek 5 May', 'Ada 2026', 'Ada 3 days', 'Invoice 7 from Ada', 'Shift 5'].map(inUnused),
])('ordinary notes and titles bring no question (%#)', async (text) => {
  expect(await outcome(text)).toEqual(['A 12 CHR']);
});

test('one amount alone does not decide the decimal mark of another, unless a total bears it out', async () => {
  const text = `to;amount\n${A};1.250\n${B};2,5`;
  expect(await outcome(text)).toMatch(
    /^“1\.250” is 1\.25 with a decimal point, and 1250 with a decimal comma/,
  );
  expect(await outcome(text, 'Comma')).toEqual(['A 1250 CHR', 'B 2.5 CHR']);
  expect(await outcome(text, 'Point')).toEqual(['A 1.25 CHR', 'B 2.5 CHR']);
  expect(await outcome(`${text}\nTotal;1.252,5`)).toEqual(['A 1250 CHR', 'B 2.5 CHR']);
  expect(await outcome(`${text}\n${C};0,5\nTotal;4,25`)).toMatch(/Which decimal mark/);
});

test('a total that matches with the other decimal mark says so', async () => {
  const text = `to;amount\n${A};1.500\n${B};200\nTotal;1.700`;
  const advice = /add up to 201\.5\. They match with a decimal comma\./;
  expect(await outcome(text, 'Point')).toMatch(advice);
  expect(outcomeOf(await readSheet(text, { decimalMark: '.' }))).toMatch(advice);
  expect(await outcome(text, 'Comma')).toEqual(['A 1500 CHR', 'B 200 CHR']);
  expect(await outcome(text.replace('1.700', '9'), 'Point')).toMatch(/Correct the sheet/);
});

test('a column that was passed over for the amount is asked about again only for another doubt', async () => {
  expect(await outcome(`to,Gross,Net\n${A},100.5,80`, 'Column C')).toEqual(['A 80 CHR']);
  expect(await outcome(`to,Paid so far,Net\n${A},10.5,80`, 'Column C')).toMatch(/a record of what is paid/);
});

test('free text is the note by its heading, or by an answer', async () => {
  const text = `to;amount;Verwendungszweck\n${A};1;Miete Mai\n${B};2;Sent flowers`;
  expect(await outcome(text)).toEqual(['A 1 CHR', 'B 2 CHR']);
  expect(await outcome(`${text}\n${C};3;bereits bezahlt`)).toMatch(/^Row 4 is marked “bereits bezahlt”/m);
  const { rows } = await readSheet(text.replace('Verwendungszweck', 'Wofür'), { answers: ['As the note'] });
  expect(rows.map(({ note }) => note)).toEqual(['Miete Mai', 'Sent flowers']);
});
