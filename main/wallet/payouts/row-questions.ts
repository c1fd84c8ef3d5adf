import { symbolOf } from '../../../shared/assets.ts';
import type { DecimalMark } from '../../../shared/contract/payouts.ts';
import { rowsInWords } from '../../review/row-warnings.ts';
import { folded, hasId, isNumber } from '../sheets/cells.ts';
import { isHeader } from '../sheets/header.ts';
import type { Sheet } from '../sheets/sheet.ts';
import { quoted, type TableRow } from '../sheets/table.ts';
import { decimalMarkOf, isAmbiguous, marksFor, splitUnit } from './amounts.ts';
import { CURRENCY, type HeldAssets, TICKER } from './assets.ts';
import { LAYOUT } from './headings.ts';
import type { Line } from './lines.ts';
import type { Questions } from './questions.ts';
import type { Recipients } from './recipients.ts';

const LINE_BREAK = /[\n\r\v\f\x85\u2028\u2029]/;
const MONTH =
  '(?:jan|feb|m[aä]r|apr|ma[yij]|jun|jul|aug|sep|o[ck]t|nov|de[cz])(?:\\.|uary?|ruary?|ch|il|[eiyz]|ust|t?ember|ober)?';
/** The numbers that a title has: dates, times, years, and those that count something else than money. */
const NOT_MONEY = new RegExp(
  String.raw`\d+([-/.:])\d+\1\d+|\d\d?[-/:]\d+|\b20\d\d(?:[-/]\d+)?\b|\b\d\d?\.? ${MONTH}(?!\p{L})|\b${MONTH} \d\d?(?=,? 20\d\d)|(?:#|\b(?:week|no\.?|nr\.?|batch|round|run|part|page|table|version)) ?\d+`,
  'gu',
);
const WITH_A_SYMBOL = /\d ?[A-Z]{3,4}\b/;
const FREE_NUMBER = /(?<![\p{L}\d])\d+(?!\d|st|nd|rd|th)/u;
/** As in "Token: ABC" and "Rewards in ABC". */
const NAMED_AS_ASSET = /(?<=\b(?:in|[Tt]oken|[Aa]sset|[Cc]urrency|[Cc]oin)\W{1,3})[A-Z]{3,5}\b/g;
const MAGNITUDE = /^(?:[km%]|mn|bn|thousand|million|billion)$/i;
/** What a spreadsheet leaves of `1,250.00` or `12,5` when it opens a file that has them split. */
const SPLIT_BEFORE = /^\d+,\d{1,3}(?:[.,]\d+)?$/;
const ID_AND_NUMBER = /[\da-f]{40}[\s=,;]{1,3}\d[\d.,]{0,40}$/i;
const COMMENTED_OUT = /^(?:#(?! ?\d)|\/\/)/;
const UNPAID = /^(?:unpaid|not (?:yet )?(?:paid|sent)|due|to pay|to ?do)$/;
/** A date or a transaction's id, of which each row has its own. */
const STAMP = /[1-9].*\d|\d.*[1-9]/;

/** Rows outside the table that may be payments, and rows inside it that are none. Gives the titles. */
export function askAboutStrays(
  above: TableRow[],
  remarks: TableRow[],
  recipients: Recipients,
  questions: Questions,
): TableRow[] {
  function looksLikePayment({ cells }: TableRow): boolean {
    const text = folded(cells.join(' '));
    const [beforeNumber = ''] = text.split(/[^\p{L}]*\d/u);
    return (
      [...cells, beforeNumber].some((cell) => recipients.isIn(cell)) ||
      (cells.filter(Boolean).length > 1 && cells.some(isNumber)) ||
      cells.some((cell) => WITH_A_SYMBOL.test(cell)) ||
      FREE_NUMBER.test(text.replace(NOT_MONEY, ''))
    );
  }

  for (const { row, cells } of above.filter(looksLikePayment)) {
    questions.ask(
      `Row ${row} looks like a payment or an amount, but stands above the table: ${textOf(cells)}. If it is to be paid, move it into the table.`,
      'Leave it out',
    );
  }
  for (const { row, cells } of remarks) {
    if (isHeader(cells, LAYOUT))
      questions.ask(
        `Row ${row} begins a second table, with other headings. Make one table of them, or two sheets.`,
      );
    else questions.ask(`Row ${row} has neither a recipient nor an amount: ${textOf(cells)}.`, 'Leave it out');
  }
  return above.filter((row) => !looksLikePayment(row));
}

/** A stray quotation mark makes one cell of all the lines up to the next, and a lost line break joins two. */
export function askAboutSwallowedRows(
  { above, header, body }: Sheet,
  recipients: Recipients,
  questions: Questions,
): void {
  function holdsRows(cell: string, separator = '\t'): boolean {
    return cell.split(LINE_BREAK).some((text, i) => {
      const parts = text.split(separator).map((part) => part.trim());
      const hasAmount = parts.length > 1 && parts.some(isNumber);
      if (i > 0) return hasAmount || hasId(text);
      return (
        (hasAmount && parts.some((part) => recipients.isIn(part))) || ID_AND_NUMBER.test(text.slice(-100))
      );
    });
  }

  const found = [...above, ...(header ? [header] : []), ...body].filter(({ cells, separator }) =>
    cells.some((cell) => holdsRows(cell, separator)),
  );
  if (found.length === 0) return;
  questions.ask(
    `${rowsInWords(found)}: a cell holds what looks like further rows, and those would not be paid. A stray quotation mark or a lost line break does that. To pay them, correct the sheet.`,
    'It is only text',
  );
}

/** `1,250.00` without quotation marks is two cells, and the first is a good amount. */
export function askAboutSplitAmounts(lines: Line[], assets: HeldAssets, questions: Questions): void {
  const markOf = ({ separator }: Line) => (separator === ' ' ? ' ' : ',');
  const joined = (line: Line) => `${line.number}${markOf(line)}${line.next}`;
  const found = lines.filter((line) => {
    const { number, separator, next, cell } = line;
    if (separator !== markOf(line)) return next === cell('note') && SPLIT_BEFORE.test(joined(line));
    const [, digits, unit = ''] = /^(\d[\d.,]*)?\s*(.*)$/s.exec(next) ?? [];
    if (!digits) return separator === ' ' && MAGNITUDE.test(unit);
    const isUnit = !unit || assets.called(unit).length > 0 || CURRENCY.test(unit) || TICKER.test(unit);
    return number !== '' && isUnit && marksFor(splitUnit(`${number}${separator}${digits}`)[0]).length > 0;
  });
  const [first] = found;
  if (!first) return;
  const mark = markOf(first) === ',' ? 'comma' : 'space';
  questions.ask(
    `${rowsInWords(found)}: the amount may have been split at its ${mark}. ${quoted(joined(first))} is read as ${first.number}. If that is wrong, write it without the ${mark}.`,
    'That is correct',
  );
}

/** The mark that the amounts show, or else the user's word for it if any amount depends on it. */
export function askForDecimalMark(lines: Line[], questions: Questions): DecimalMark | null {
  const numbers = lines.filter(({ mark }) => !mark).map(({ number }) => number);
  // Lines with different separators were written by different hands, so one says nothing about another.
  const shown = new Set(lines.map(({ separator }) => separator)).size > 1 ? null : decimalMarkOf(numbers);
  const doubtful = numbers.find(isAmbiguous);
  if (shown || !doubtful) return shown;
  const marks = { 'Point: 1,234.5': '.', 'Comma: 1.234,5': ',' } as const;
  const answer = questions.ask(
    `${quoted(doubtful)} can be read in two ways. Which decimal mark does this sheet use?`,
    'Point: 1,234.5',
    'Comma: 1.234,5',
  );
  return answer && marks[answer];
}

/** The form's asset is for rows that name none, unless something in the sheet hints at another. */
export function askAboutUnnamedAssets(
  lines: Line[],
  remarks: TableRow[],
  sheet: Sheet,
  assets: HeldAssets,
  questions: Questions,
): void {
  const { chosen } = assets;
  const unnamed = lines.filter(({ assetWords }) => assetWords.length === 0);
  if (!chosen || unnamed.length === 0) return;
  const titles = [[sheet.name], ...[...sheet.above, sheet.header, ...remarks].map((row) => row?.cells ?? [])];
  const notes = unnamed.flatMap(({ cell }) => [cell('note'), cell('memo')]);
  const wordsIn = (text: string) => text.match(/[\p{L}\p{N}]+|\p{Sc}/gu) ?? [];
  const other =
    [
      ...titles.flat().flatMap((title) => [...title.split(/: *| in /), ...wordsIn(title)]),
      ...notes.flatMap((note) => [note, ...wordsIn(note).filter((word) => TICKER.test(word))]),
      ...lines.flatMap(({ assetWords, cell }) => [...assetWords, cell('name')]),
    ].find((word) => assets.isOther(word)) ??
    titles
      .flatMap((cells) => cells.join(' ').match(NAMED_AS_ASSET) ?? [])
      .find((word) => assets.called(word).length === 0);
  const isNative = unnamed.some(({ cell }) => folded(cell('kind')) === 'native');
  if (!other && !isNative) return;
  const hint = other ? `the sheet mentions ${quoted(other)}` : 'a chain here has no native coin';
  questions.ask(
    `${rowsInWords(unnamed)}: no asset is named, and ${hint}. To pay in another asset than ${symbolOf(chosen)}, name it in the row.`,
    `Pay in ${symbolOf(chosen)}`,
  );
}

/** Rows that the sheet may not mean to be paid. Gives those that the user leaves out. */
export function askWhatToLeaveOut(lines: Line[], lastTotalRow: number, questions: Questions): Set<Line> {
  const hasStatuses = lines.some(({ status }) => status && !UNPAID.test(folded(status)));
  function doubtAbout({ row, cells: [first = ''], status, isHidden }: Line): string | null {
    if (COMMENTED_OUT.test(first)) return 'marked as a comment';
    if (isHidden) return 'hidden in the spreadsheet';
    if (row > lastTotalRow) return 'below the total';
    if (!hasStatuses || UNPAID.test(folded(status))) return null;
    if (!status) return 'without a status, which other rows have';
    return STAMP.test(folded(status)) ? 'marked with a date or a number' : `marked ${quoted(folded(status))}`;
  }

  const leftOut = [...Map.groupBy(lines, doubtAbout)].flatMap(([doubt, group]) => {
    if (!doubt) return [];
    const [is, it] = group.length === 1 ? ['is', 'it'] : ['are', 'them'];
    const leave = `Leave ${it} out`;
    return questions.ask(`${rowsInWords(group)} ${is} ${doubt}.`, leave, `Pay ${it}`) === leave ? group : [];
  });
  return new Set(leftOut);
}

function textOf(cells: string[]): string {
  return cells.filter(Boolean).slice(0, 4).map(quoted).join(', ');
}
