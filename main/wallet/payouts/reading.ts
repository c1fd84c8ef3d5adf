import { Note } from '../../../shared/contract/call.ts';
import type { DecimalMark, PayoutRow, RowPayment, SheetReading } from '../../../shared/contract/payouts.ts';
import { pauseAt } from '../../async/in-slices.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { memoize } from '../../async/memoize.ts';
import { rowsInWords } from '../../review/row-warnings.ts';
import { problemOf, RowError } from '../sheets/accounts.ts';
import { isNumber } from '../sheets/cells.ts';
import { flawOf, likelyTables, type Sheet, sheetOf } from '../sheets/sheet.ts';
import { quoted, SheetError, shortened, type Table } from '../sheets/table.ts';
import { checkMark, readAmount } from './amounts.ts';
import type { HeldAssets } from './assets.ts';
import type { Choices } from './choices.ts';
import { assignRoles, letterOf, type Roles } from './columns.ts';
import { askForDecimalMark } from './decimal-mark.ts';
import { LAYOUT } from './headings.ts';
import { type Line, lineReader } from './lines.ts';
import { Questions } from './questions.ts';
import type { Recipients } from './recipients.ts';
import {
  askAboutSplitAmounts,
  askAboutStrays,
  askAboutSwallowedRows,
  askAboutTitles,
  askAboutUnnamedAssets,
} from './row-questions.ts';
import { askWhatToLeaveOut } from './statuses.ts';
import { addsUp, checkTotals, type Total, totalIn } from './totals.ts';

const MAX_LABEL_LENGTH = 60;
const FUNGIBLE = /^(?:erc-?20|ft[34]|token|fungible|native)?$/i;

export interface Reader {
  assets: HeldAssets;
  recipients: Recipients;
  decimalMark: DecimalMark | null;
  choices: Choices;
  onProgress(done: number, total: number): void;
}

interface Payments {
  rows: PayoutRow[];
  /** What was understood not to be a payment, in words. */
  ignored: string[];
}

/**
 * A sheet as payments. Whatever in it could be a payment, an amount or an asset is either understood or asked
 * about. A row that cannot be read keeps its place, with the cause.
 */
export async function readPayout(
  tables: Table[],
  reader: Reader,
): Promise<Payments & { reading: SheetReading }> {
  const questions = new Questions(reader.choices.answers);
  const sheet = sheetOf(chooseTable(tables, reader, questions), LAYOUT);
  if (sheet.body.length === 0) throw new SheetError('This has a header, but no rows under it.');
  const roles = assignRoles(sheet, reader.choices.roles, { ...reader, questions });

  const undecided = ['recipient', 'amount'].find(
    (role) => [...roles.values()].filter((each) => each === role).length !== 1,
  );
  const payments = undecided
    ? unread(sheet, `It is not settled which column holds the ${undecided}.`)
    : await readRows(sheet, roles, reader, questions);
  const columns = sheet.columns.map(({ place, heading, cells: [first = ''] }) => ({
    place,
    letter: letterOf(place),
    heading: shortened(heading),
    sample: shortened(first),
    role: roles.get(place) ?? null,
  }));
  const worksheets = tables.filter(({ rows }) => rows.length > 0).map(({ name }) => name);
  return { ...payments, reading: { worksheets, worksheet: sheet.name, columns, questions: questions.asked } };
}

function chooseTable(tables: Table[], { choices, recipients }: Reader, questions: Questions): Table {
  const chosen = tables.find(({ name }) => name === choices.worksheet);
  if (chosen) return chosen;
  const likely = likelyTables(tables, LAYOUT, (cell) => recipients.isIn(cell));
  if (likely.length > 1) {
    questions.offer(
      'Several worksheets look like payments, and a payout pays one. Which is it?',
      likely.map(({ name }) => [name, { worksheet: name }]),
    );
  }
  return likely[0];
}

async function readRows(sheet: Sheet, roles: Roles, reader: Reader, questions: Questions): Promise<Payments> {
  const { assets, recipients } = reader;
  const { above, remarks, lines, totals } = await sortRows(sheet, roles, reader);
  const titles = askAboutStrays(above, remarks, recipients, questions);
  askAboutTitles(sheet, remarks, questions);
  await askAboutSwallowedRows(sheet, lines, recipients, questions);
  const lastTotal = totals.findLast(({ row, kind }) => kind !== 'sub' && row > (lines[0]?.row ?? 0));
  const leftOut = await askWhatToLeaveOut(lines, lastTotal?.row ?? Infinity, questions);
  const wanted = lines.filter((line) => !leftOut.has(line));
  if (wanted.length === 0) throw new SheetError('That leaves no row to pay.');
  await askAboutSplitAmounts(wanted, sheet, assets, questions);
  await askAboutUnnamedAssets(wanted, remarks, sheet, assets, questions);
  const sums = { totals, lines, leftOut, assets };
  const mark =
    reader.decimalMark ?? (await askForDecimalMark(lines, (each) => addsUp(sums, each), questions));
  await checkTotals(sums, mark, questions);

  const accountIn = memoize((cell: string) => recipients.accountIn(cell));
  async function paymentIn(line: Line): Promise<RowPayment> {
    const { cell } = line;
    const flaw = flawOf(line, sheet) ?? Note.safeParse(cell('note')).error?.issues[0]?.message;
    if (flaw) throw new RowError(flaw);
    const to = await accountIn(cell('recipient'));
    const asset = assets.namedBy(line.assetWords);
    if (!FUNGIBLE.test(cell('kind')))
      throw new RowError(
        `A payout pays amounts of tokens, and this row is of the type ${quoted(cell('kind'))}.`,
      );
    if (reader.decimalMark && !line.mark) checkMark(line.number, reader.decimalMark);
    const amount = readAmount(line.number, asset.decimals, line.mark ?? mark);
    return { to, asset, amount, memo: cell('memo') || null };
  }

  async function rowOf(line: Line): Promise<PayoutRow> {
    const read = await paymentIn(line).catch(problemOf);
    const label = line.cell('name').slice(0, MAX_LABEL_LENGTH) || null;
    if (typeof read === 'string') return { ...problemRow(line.row, read), label };
    return {
      row: line.row,
      label,
      note: line.cell('note') || null,
      payment: read,
      problem: null,
      warnings: [],
    };
  }

  const named = (what: string, rows: { row: number }[]) =>
    rows.length > 0 ? [`the ${what} in ${rowsInWords(rows, 'row')}`] : [];
  return {
    rows: await mapConcurrently(wanted, rowOf, (done) => reader.onProgress(done, wanted.length)),
    ignored: [...named('title', titles), ...named('total', totals)],
  };
}

/** Each row is a total, something above the table, a remark inside it, or else meant as a payment. */
async function sortRows(sheet: Sheet, roles: Roles, { assets, recipients }: Reader) {
  const sorted: Record<'above' | 'remarks' | 'lines', Line[]> = { above: [], remarks: [], lines: [] };
  const totals: Total[] = [];
  const all = [...sheet.above, ...sheet.body];
  const lineOf = lineReader(sheet, roles);
  for (const [i, row] of all.entries()) {
    await pauseAt(i);
    const line = lineOf(row);
    const total = totalIn(line, i === all.length - 1, assets, recipients);
    if (total?.number) totals.push(total);
    else if (i < sheet.above.length) sorted.above.push(line);
    else if (line.cells.some((cell) => recipients.isIn(cell) || isNumber(cell))) sorted.lines.push(line);
    else sorted.remarks.push(line);
  }
  return { ...sorted, totals };
}

function unread({ body }: Sheet, problem: string): Payments {
  return { rows: body.map(({ row }) => problemRow(row, problem)), ignored: [] };
}

function problemRow(row: number, problem: string): PayoutRow {
  return { row, label: null, note: null, payment: null, problem, warnings: [] };
}
