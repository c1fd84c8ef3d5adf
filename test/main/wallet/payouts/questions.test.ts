import { expect, test } from 'vitest';
import { A, B, C, CHR, OTH, outcomeOf, readSheet, workbook } from '../../../support/sheets.ts';

const contacts = { Ada: A, 'Bo Ek': B };
const outcome = async (text, ...answers) => outcomeOf(await readSheet(text, { contacts, answers }));
const SAFE = 'token_type,token_address,receiver,amount,id';
const grouped = (id) => id.match(/.{4}/g).join(' ');

test.each([
  [
    "Safe's airdrop layout",
    `${SAFE}\nerc20,0x${OTH.id},0x${A},40,\nerc20,0x${CHR.id},0x${B},7,`,
    ['A 40 OTH', 'B 7 CHR'],
  ],
  ['a token symbol', `receiver,amount,token_symbol\n${A},40,OTH`, ['A 40 OTH']],
  ["an asset's symbol and id", `to,amount,symbol,asset id\n${A},40,oth,${OTH.id}`, ['A 40 OTH']],
  ['mixed separators', `${A}=100\n${B},2\n${C} 3`, ['A 100 CHR', 'B 2 CHR', 'C 3 CHR']],
  [
    'mixed separators under a header',
    `to,amount\n${A} = 1,5\n${B};2\n${C}: 3,`,
    ['A 1.5 CHR', 'B 2 CHR', 'C 3 CHR'],
  ],
  ['spaces', `${A} 40\n${B} 7.5`, ['A 40 CHR', 'B 7.5 CHR']],
  ['spaces, a header and decimal commas', `address amount\n${A}   40\n${B} 7,5`, ['A 40 CHR', 'B 7.5 CHR']],
  ['spaces, names and symbols', `Anna Berg ${A} 40 OTH\nBob ${B} 7 CHR`, ['A 40 OTH', 'B 7 CHR']],
  ['contacts in a list', 'ada=1\nBo Ek 2.5\nTotal 3.5', ['A 1 CHR', 'B 2.5 CHR']],
  ['contacts with no header', 'Ada;1,5\nBo Ek;2', ['A 1.5 CHR', 'B 2 CHR']],
  ['names with no header', `Anna,${A},1\nBob,${B},2`, ['A 1 CHR', 'B 2 CHR']],
  ['assets with no header', `${OTH.id},${A},1`, ['A 1 OTH']],
  ['a rule under its header', `to;amount\n---;---\n${A};1`, ['A 1 CHR']],
  ['ids in groups', `${grouped(A)},1`, ['A 1 CHR']],
  ['Markdown', `| recipient | amount |\n|---|---|\n| ${A} | 1 |`, ['A 1 CHR']],
  [
    'Markdown with marks',
    `\`\`\`md\nto | amount\n:-- | --:\n\`${A}\` | 1,234.5\n**Total** | **1,234.5**\n\`\`\``,
    ['A 1234.5 CHR'],
  ],
  [
    'small exponents',
    `address,amount\n${A},4e-05\n${B},1.5E-05\n${C},1.25e-03`,
    ['A 0.00004 CHR', 'B 0.000015 CHR', 'C 0.00125 CHR'],
  ],
  ['a row counter and a date', `#,to,amount,Booked\n1,${A},5,21.05.2026`, ['A 5 CHR']],
  ['rows that are all unpaid', `to,amount,status\n${A},1,Unpaid\n${B},2,`, ['A 1 CHR', 'B 2 CHR']],
  [
    'subtotals',
    `to,amount\n${A},1\nSubtotal,1\n${B},2\nSubtotal,2\nGrand total:,3.00`,
    ['A 1 CHR', 'B 2 CHR'],
  ],
  [
    'a total for each asset',
    `to,amount,asset\n${A},1,CHR\n${B},2,OTH\nTotal CHR,1\nTotal,2,OTH`,
    ['A 1 CHR', 'B 2 OTH'],
  ],
  ['a total on top', `Total: 3\nto,amount\n${A},1\n${B},2`, ['A 1 CHR', 'B 2 CHR']],
  ['a contact among ids', `${B},2\nAda=100`, ['B 2 CHR', 'A 100 CHR']],
  ['contacts and symbols in a list', 'Ada 100 OTH\nBo Ek 2 CHR', ['A 100 OTH', 'B 2 CHR']],
  ['words beside the unit', `to,amount (in OTH)\n${A},1\nTotal (1 row),1`, ['A 1 OTH']],
  ['a net amount', `to,amount (net)\n${A},1`, ['A 1 CHR']],
  [
    'dates and counters in its titles',
    `Payroll Q2 2026 - week 21\nMade 5 May 2026 at 14:30\nDue 2026-05-31\nto,amount\n${A},1`,
    ['A 1 CHR'],
  ],
  ['numbers and money in its notes', `to,amount,note\n${A},1,3 days\n${B},2,Café €`, ['A 1 CHR', 'B 2 CHR']],
])('a sheet with %s is read unasked', async (_, text, payments) => {
  expect(await outcome(text)).toEqual(payments);
});

test.each([
  [`${SAFE}\nnft,0x${'22'.repeat(20)},${A},1,77`, /holds no asset called “0x2222/],
  [`${SAFE}\nnft,${OTH.id},${A},1,77`, /of the type “nft”/],
  [`to,amount,symbol,asset id\n${A},1,CHR,${OTH.id}`, /names different assets/],
  [`recipient,amount\n${A},1\n${B},2\nTotal,300`, /total in row 4 says “300”, and the rows add up to 3\./],
  [`name,to,amount\nAnna,${A},1\nSum,2`, /says “2”, and the rows add up to 1\./],
  [`Total;1,5\nto;amount\n${A};1,25`, /says “1,5”, and the rows add up to 1\.25\./],
  [`to,amount\n${A},1\nSubtotal,2\n${B},2\nTotal,3`, /total in row 3/],
  [`to,amount,asset\n${A},1,CHR\n${B},2,OTH\nTotal (OTH),3`, /says “3”, and the rows add up to 2\./],
  [`name,to,amount\nAnna,${A},1\nTotal Energies,,1`, /id is missing/],
  [`to,amount\n${A},1\nSubtotal,1\n${B},2\nTotal,2`, /total in row 5/],
  [`to,amount (CHR)\n${A},1\nto,amount (OTH)\n${B},2`, /^Row 3 begins a second table/],
  [`to,amount\n${A},1.23457E-05`, /digits may be lost/],
  [`to,amount\n${A},1.23E-04`, /digits may be lost/],
  [`to,amount\n${A},4e+05`, /digits may be lost/],
  [`to,amount\n${A},#REF!`, /a formula that failed/],
  [`to,note\n${A},rent`, /No column seems to hold the amount/],
  [
    'to,amount\nAda,1\nBo Ke,2',
    /^“Bo Ke” is neither an account id nor a contact on this chain\. Did you mean “Bo Ek”\?$/,
  ],
  ['Adda,1\nBo Ek,2', /Did you mean “Ada”/],
  ['to,amount\nBo,1', /Did you mean “Bo Ek”/],
  ['to,amount\nZacharias,1', /Give an account id, or add the contact/],
  [`to,amount\n${A.replace('1', 'l')},1`, /not a hex digit/],
])('a sheet that must be corrected stops with its cause (%#)', async (text, cause) => {
  expect(await outcome(text)).toMatch(cause);
});

test.each([
  [
    `recipient,amount,note\n${A},1,250.00\n${B},3.00`,
    /^Row 2: the amount may have been split at its comma\. “1,250\.00”/,
    ['That is correct'],
    ['A 1 CHR', 'B 3 CHR'],
  ],
  [
    `recipient,amount,note\n${A},12,5\n${B},3,rent`,
    /^Row 2: .* split at its comma/,
    ['That is correct'],
    ['A 12 CHR', 'B 3 CHR'],
  ],
  [
    `to,amount,memo\n${A},1.234,50`,
    /split at its comma/,
    ['That is correct', 'Point: 1,234.5'],
    ['A 1.234 CHR'],
  ],
  [`${A},12,5`, /Which column holds the amount/, ['Column C (“5”)'], ['A 5 CHR']],
  [`${A} 1 000`, /Which column holds the amount/, ['Column B (“1”)', 'That is correct'], ['A 1 CHR']],
  [`${A} 100\nrecipient,amount\n${B},2`, /^Row 1 looks like a payment/, ['Leave it out'], ['B 2 CHR']],
  [`Ada 100\nto,amount\n${B},2`, /^Row 1 looks like a payment/, ['Leave it out'], ['B 2 CHR']],
  [`Carl,5\nto,amount\n${B},2`, /^Row 1 looks like a payment/, ['Leave it out'], ['B 2 CHR']],
  [`Carl 5\n${B},2`, /^Row 1 looks like a payment/, ['Leave it out'], ['B 2 CHR']],
  [`to,amount\n${A},1\nTotal,1\n${B},2`, /^Row 4 is below the total/, ['Pay it'], ['A 1 CHR', 'B 2 CHR']],
  [`to,amount\n${A},1\nApproved by Eve`, /^Row 3 has neither/, ['Leave it out'], ['A 1 CHR']],
  [
    `recipient,amount,note\n${A},1,"5 inch\n${B},2,x\n${C},3,7 inch"`,
    /^Row 2: a cell holds what looks like further rows/,
    ['It is only text'],
    ['A 1 CHR'],
  ],
  [`to;amount;Remark\n${A};1;"5 inch\nBo Ek;2;7 inch"`, /further rows/, ['It is only text'], ['A 1 CHR']],
  [
    `recipient,Amount,Tokens\n${A},50,900`,
    /^Which column holds the amount\?/,
    ['Column C (“Tokens”)'],
    ['A 900 CHR'],
  ],
  [
    `to;amount;Bonus\n${A};50;$900`,
    /^Column C \(“Bonus”\) looks like amounts/,
    ['Do not use it'],
    ['A 50 CHR'],
  ],
  [`account,to,amount\n${B},${A},1`, /^Which column holds the recipient/, ['Column B (“to”)'], ['A 1 CHR']],
  [
    `Empfänger;Betrag\n${A};1,5`,
    /^Which column holds the recipient/,
    ['Column A (“Empfänger”)', 'Column B (“Betrag”)'],
    ['A 1.5 CHR'],
  ],
  [`to,amount,Valuta\n${A},1,OTH`, /^Column C \(“Valuta”\) looks like assets/, ['As the asset'], ['A 1 OTH']],
  [`to,amount,Ccy\n${A},1,EUR`, /looks like assets/, ['Do not use it'], ['A 1 CHR']],
  [
    `to,amount,Contract\n${A},1,0x${'22'.repeat(20)}`,
    /looks like accounts or assets/,
    ['Do not use it'],
    ['A 1 CHR'],
  ],
  [
    `to,amount,asset\n${A},1,OTH\n${B},2,`,
    /^Row 3: no asset is named, and the sheet mentions “OTH”/,
    ['Pay in CHR'],
    ['A 1 OTH', 'B 2 CHR'],
  ],
  [`Rewards in OTH\nto,amount\n${A},1`, /mentions “OTH”/, ['Pay in CHR'], ['A 1 CHR']],
  [`${SAFE}\nnative,,${A},1,`, /no native coin/, ['Pay in CHR'], ['A 1 CHR']],
  [
    `recipient,amount,status\n${A},1,paid\n${B},2,not paid`,
    /^Row 2 is marked “paid” under “status”\. It may be paid already\.$/,
    ['Leave it out'],
    ['B 2 CHR'],
  ],
  [
    `to,amount,status\n${A},1,pending\n${B},2,due\nTotal,2`,
    /^Row 2 is marked “pending”/,
    ['Leave it out'],
    ['B 2 CHR'],
  ],
  [
    `to,amount,Paid on\n${A},1,2026-05-01\n${B},2,2026-05-02\n${C},3,`,
    /looks like a record of what is paid/,
    ['As the paid status', 'Leave them out', 'Pay it'],
    ['C 3 CHR'],
  ],
  [
    `to,amount,Klar\n${A},1,✓\n${B},2,`,
    /looks like a record of what is paid/,
    ['Do not use it'],
    ['A 1 CHR', 'B 2 CHR'],
  ],
  [`to,amount\n${A},1\n,1`, /^Row 3 has no recipient/, ['It is the total'], ['A 1 CHR']],
  [`to,amount,note\n${A},1,rent ${B} 5`, /further rows/, ['It is only text'], ['A 1 CHR']],
  [
    `to,amount,note\n${A},1,Already paid\n${B},2,Paid for lunch`,
    /^Row 2 is marked “already paid”/,
    ['Leave it out', 'Pay it'],
    ['B 2 CHR'],
  ],
  [`=0.01\n${A}=1,000.00`, /^Row 1 looks like a payment/, ['Leave it out'], ['A 1000 CHR']],
  [`Ada 5 CHR\nto,amount\n${B},2`, /^Row 1 looks like a payment/, ['Leave it out'], ['B 2 CHR']],
  [`to,amount,note\n${A},1,"\nAda,2,"`, /further rows/, ['It is only text'], ['A 1 CHR']],
  [`to;amount\n${A};1.500`, /Which decimal mark/, ['Comma: 1.234,5'], ['A 1500 CHR']],
])('a doubt stops a sheet until it is answered (%#)', async (text, question, answers, payments) => {
  expect(await outcome(text)).toMatch(question);
  expect(await outcome(text, ...answers.slice(0, -1))).toBeTypeOf('string');
  expect(await outcome(text, ...answers)).toEqual(payments);
});

test.each([
  ...['1,250 EUR', '12,5€', '1,250.00CHR'].map((cells) => [
    `to,amount,note\n${A},${cells}`,
    /split at its comma/,
  ]),
  [`to\tamount\tnote\n${A}\t1\t250`, /split at its comma/],
  [`${A} 1.5 million`, /split at its space/],
  [`${A}=1,250\n${B} 2.5`, /Which decimal mark/],
  ...['Payout in USDC', 'Token: ABC', 'Asset,Other token'].map((title) => [
    `${title}\nto,amount\n${A},1`,
    /no asset is named/,
  ]),
  ...['USDC', 'in OTH'].map((note) => [`to,amount,note\n${A},1,${note}`, /no asset is named/]),
  [`to,amount $\n${A},1`, /mentions “\$”/],
  [`${A} 40 usdc\n${B} 2 thanks`, /looks like assets/],
  [`to,amount,type\n${A},1,nft`, /looks like types of token/],
  ...['paid 12 May', '(paid)', 'Do not pay', 'cancelled'].map((note) => [
    `to,amount,note\n${A},1,${note}`,
    /^Row 2 is marked/,
  ]),
  [`to,amount,State\n${A},1,Processed\n${B},2,Open`, /a record of what is paid/],
  [`name,to,amount\n#Ann,${A},1`, /marked as a comment/],
  ...['Carl 100', 'Jan 20', 'Carl 2000 CHR', '100 to Ada', 'Ada;2000', 'Ada', 'May (total 300)'].map(
    (title) => [`${title}\nto,amount\n${B},2`, /^Row 1 looks like a payment/],
  ),
  [`Total to be paid: 300\nto,amount\n${A},1`, /says “300”/],
  [workbook({ May: [[A, 1]], Staff: [['Ada', 5]] }), /^Several worksheets/],
])(
  'what may be a payment, an amount, an asset or a status is not passed over (%#)',
  async (content, question) => {
    expect(await outcome(content)).toMatch(question);
  },
);

test('lines that a spreadsheet has left in one column are split, and keep their numbers', async () => {
  const payout = await readSheet(workbook({ May: [[], ['to,amount'], [`${A},1`], [], [`${B},2.5`]] }));
  expect(outcomeOf(payout)).toEqual(['A 1 CHR', 'B 2.5 CHR']);
  expect(payout.rows.map(({ row }) => row)).toEqual([3, 5]);
});

test('a role moves to the column that is chosen for it, and an answer about the old column lapses', async () => {
  const text = `to,amount,note,memo\n${A},1,2,3`;
  const moved = { column: 2, role: 'amount' };
  expect(await outcome(text, 'That is correct', moved)).toMatch(/“2,3” is read as 2/);
  const { reading } = await readSheet(text, { answers: [moved] });
  expect(reading.columns.map(({ role }) => role)).toEqual(['recipient', 'unused', 'amount', 'memo']);
});

test('a name that fits two contacts stops its row', async () => {
  const payout = await readSheet('to,amount\nÅsa,1', { contacts: { åsa: A, 'A\u030Asa': B } });
  expect(outcomeOf(payout)).toMatch(/^Several contacts are called “Åsa”/);
});
