import { zipSync } from 'fflate';
import { HeldAssets } from '../../main/wallet/payouts/assets.ts';
import { NO_CHOICES, withChoice } from '../../main/wallet/payouts/choices.ts';
import { letterOf } from '../../main/wallet/payouts/columns.ts';
import { LAYOUT } from '../../main/wallet/payouts/headings.ts';
import { readPayout } from '../../main/wallet/payouts/reading.ts';
import { Recipients } from '../../main/wallet/payouts/recipients.ts';
import { accountIn } from '../../main/wallet/sheets/accounts.ts';
import { tablesFrom } from '../../main/wallet/sheets/source.ts';
import { formatAmount } from '../../shared/amount.ts';
import { openQuestions } from '../../shared/contract/payouts.ts';

export const [A, B, C] = ['A1', 'B2', 'C3'].map((pair) => pair.repeat(32));
export const CHR = { id: 'C0'.repeat(32), name: 'Chromia', symbol: 'CHR', decimals: 6 };
export const OTH = { id: 'E0'.repeat(32), name: 'Other token', symbol: 'OTH', decimals: 18 };
export const USD = { id: 'D0'.repeat(32), name: 'D0', symbol: 'USD', decimals: 2 };
const FAKE = { ...USD, id: 'D1'.repeat(32), name: 'D1' };

const host = { workbookWorker: new URL('../../main/wallet/sheets/workbook-worker.ts', import.meta.url) };

/** A file's content as a payout, with no chain, after the options with the labels in `answers` are pressed. */
export async function readSheet(content, options = {}) {
  const files = { read: async () => Buffer.from(content) };
  return readTables(await tablesFrom({ files, host }, { file: '' }, LAYOUT), options);
}

export async function readTables(
  tables,
  { assetId = CHR.id, contacts = {}, answers = [], decimalMark = null, lookUp = undefined } = {},
) {
  const named = Object.entries(contacts).map(([name, accountId]) => ({ name, accountId }));
  const read = (choices) =>
    readPayout(tables, {
      assets: new HeldAssets([CHR, OTH, USD, FAKE], assetId),
      recipients: new Recipients(
        named,
        lookUp ??
          ((cell) => accountIn(cell, { accountExists: () => false, accountsOf: () => [] }, new Set())),
      ),
      decimalMark,
      choices,
      onProgress() {},
    });
  let choices = NO_CHOICES;
  let payout = await read(choices);
  for (const answer of answers) {
    const offered = openQuestions(payout).flatMap(({ options }) => options);
    const choice =
      typeof answer === 'string' ? offered.find(({ label }) => label.startsWith(answer)).choice : answer;
    choices = withChoice(choices, choice, payout.reading);
    payout = await read(choices);
  }
  return payout;
}

/** What can be approved, as `['A 1.5 CHR']`, or else all that stops it, as one text. */
export function outcomeOf(payout) {
  const stops = [
    ...openQuestions(payout).map(({ text }) => text),
    ...payout.rows.flatMap(({ problem }) => problem ?? []),
  ];
  if (stops.length > 0) return stops.join('\n');
  return payout.rows.map(
    ({ payment: { to, amount, asset } }) =>
      `${to[0]} ${formatAmount(amount, asset.decimals, { grouped: false })} ${asset.symbol}`,
  );
}

/**
 * An .xlsx file with these worksheets, laid out as Excel does it. A cell is a text, a number, or `{ xml, attributes }`.
 * A row that has `hidden` set is hidden. Style 1 is a date's.
 */
export function workbook(worksheets, { level = 6 } = {}) {
  const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const LINKS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const texts = new Map();
  function cellOf(cell, address) {
    if (cell === '') return '';
    if (typeof cell === 'number')
      return `<c r="${address}"><v>${Number(cell) % 1 ? cell.toPrecision(17).toUpperCase() : cell}</v></c>`;
    if (typeof cell !== 'string') return `<c r="${address}" ${cell.attributes ?? ''}>${cell.xml}</c>`;
    if (!texts.has(cell)) texts.set(cell, texts.size);
    return `<c r="${address}" t="s"><v>${texts.get(cell)}</v></c>`;
  }
  const each = (items, write) => items.map((item, i) => write(item, i + 1)).join('');
  const rowOf = (cells, row) =>
    `<row r="${row}"${cells.hidden ? ' hidden="1"' : ''}>${each(cells, (cell, n) => cellOf(cell, letterOf(n - 1) + row))}</row>`;
  const names = Object.keys(worksheets);
  const link = (id, type, target) => `<Relationship Id="${id}" Type="${LINKS}/${type}" Target="${target}"/>`;
  const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const parts = [
    ...names.map((name, i) => [
      `xl/worksheets/sheet${i + 1}.xml`,
      `<worksheet ${MAIN}><sheetData>${each(worksheets[name], rowOf)}</sheetData></worksheet>`,
    ]),
    [
      'xl/workbook.xml',
      `<workbook ${MAIN} xmlns:r="${LINKS}"><sheets>${each(names, (name, n) => `<sheet name="${name}" sheetId="${n}" r:id="rId${n}"/>`)}</sheets></workbook>`,
    ],
    [
      'xl/_rels/workbook.xml.rels',
      `<Relationships>${each(names, (_, n) => link(`rId${n}`, 'worksheet', `worksheets/sheet${n}.xml`))}${link('texts', 'sharedStrings', 'sharedStrings.xml')}${link('styles', 'styles', 'styles.xml')}</Relationships>`,
    ],
    [
      'xl/sharedStrings.xml',
      `<sst ${MAIN}>${each([...texts.keys()], (text) => `<si><t>${escaped(text)}</t></si>`)}</sst>`,
    ],
    [
      'xl/styles.xml',
      `<styleSheet ${MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
    ],
  ];
  const files = Object.fromEntries(parts.map(([path, xml]) => [path, Buffer.from(xml)]));
  return Buffer.from(zipSync(files, { level, mtime: '2026-01-02' }));
}
