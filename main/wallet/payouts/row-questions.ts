import { symbolOf } from '../../../shared/assets.ts';
import { inSlices } from '../../async/in-slices.ts';
import { rowsInWords } from '../../review/row-warnings.ts';
import { folded, hasId, isNumber } from '../sheets/cells.ts';
import { isHeader, unitIn } from '../sheets/header.ts';
import { flawOf, type Sheet } from '../sheets/sheet.ts';
import { quoted, type TableRow } from '../sheets/table.ts';
import { marksFor, splitUnit } from './amounts.ts';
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
const ID_AND_NUMBER = /[\s=,;:|](?<=[\da-f]{40}.)[\s=,;:|]{0,2}\d[\d.,]{0,40}(?: [a-z]{2,6})?$/is;
const MAX_NAME_WORDS = 4;
/** How a note begins whose number is its own: "3 days", "2nd half", "10% bonus", "2 tickets". */
const COUNT =
  /^(?:\d+ ?(?:%|(?:st|nd|rd|th|x|h|hrs?|pcs|(?:hour|day|night|week|month|year)s?)\b)|[2-9] \p{L}+s\b)/u;
const SCALE =
  /\b(?:in|x|per) (?:thousand|million|billion|hundred|lakh|cent|percent|g?wei|tausend|tsd|mio|millionen|k|m|mn|bn)s?\b|\b(?:thousands|millions|billions|000s)\b|(?<!\d)['’]000|(?:\bin|\bx|×) ?1[,. ]?000\b|\b(?:smallest|base|minor|raw) units?/;
/** "To be paid" and "Paid leave" say no such thing. */
const NOT_DUE =
  /\b(?:already|been|were|was|bereits|schon) (?:paid|sent|bezahlt)\b|(?<!\b(?:be|not|yet|nicht) )\b(?:paid|sent|settled|done|completed|bezahlt|betald)\b(?! (?!(?:on|am|by|via|out|last|already|in full)\b)\p{L})|\b(?:cancell?ed|on hold|(?:do not|don.t) (?:pay|send|use))\b/u;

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

/** What a title, a remark or the worksheet's name says of all the rows. */
export function askAboutTitles(
  { name, above, header }: Sheet,
  remarks: TableRow[],
  questions: Questions,
): void {
  function askAbout(pattern: RegExp, rows: TableRow[], doubt: string, answer: string): void {
    const [said] = [
      ...rows.map(({ row, cells }) => ({ where: `Row ${row}`, text: cells.join(' ') })),
      { where: "The worksheet's name", text: name },
    ].flatMap(({ where, text }) => {
      const [words] = pattern.exec(folded(text)) ?? [];
      return words ? `${where} says ${quoted(words)}` : [];
    });
    if (said) questions.ask(`${said}, ${doubt}`, answer);
  }

  const titles = [...above, ...remarks];
  // What the amount's heading has in brackets is its asset, and an unknown one stops every row.
  const headings = header && { ...header, cells: header.cells.map((cell) => cell.replace(unitIn(cell), '')) };
  askAbout(
    SCALE,
    headings ? [...titles, headings] : titles,
    'but each amount is paid as it is written. If that is wrong, write the amounts out in full.',
    'Pay them as written',
  );
  askAbout(
    NOT_DUE,
    titles,
    'so this sheet may be paid already, or not meant to be paid.',
    'It is still to be paid',
  );
}

/** A stray quotation mark makes one cell of all the lines up to the next, and a lost line break joins two. */
export async function askAboutSwallowedRows(
  { above, header, body }: Sheet,
  lines: Line[],
  recipients: Recipients,
  questions: Questions,
): Promise<void> {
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

  const found = await inSlices([...above, ...(header ? [header] : []), ...body], (rows) =>
    rows.filter(({ cells, separator }) => cells.some((cell) => holdsRows(cell, separator))),
  );
  if (found.length > 0) {
    questions.ask(
      `${rowsInWords(found)}: a cell holds what looks like further rows, and those would not be paid. A stray quotation mark or a lost line break does that. To pay them, correct the sheet.`,
      'It is only text',
    );
  }

  const asked = new Set(found.map(({ row }) => row));
  const inCells = await inSlices(lines, (slice) =>
    slice.flatMap(({ row, cells, cell }) => {
      const text = cells.find((each) => each !== cell('recipient') && namesPayment(each, recipients));
      return text && !asked.has(row) ? { row, text } : [];
    }),
  );
  if (!inCells[0]) return;
  questions.ask(
    `${rowsInWords(inCells)}: ${quoted(inCells[0].text)} looks like another payment, and would not be paid. To pay it, give it a row of its own.`,
    'It is only text',
  );
}

/** A contact's name beside a number that is no date, as in "Bo Ek 5", "Bo Ek=5" and "5 CHR to Bo Ek". */
function namesPayment(cell: string, recipients: Recipients): boolean {
  if (!/\d/.test(cell) || !/\p{L}/u.test(cell) || recipients.isIn(cell)) return false;
  const words = folded(cell)
    .replace(NOT_MONEY, '…')
    .split(/[\s=:;,|()]+(?:- )?/);
  if (!words.some((word) => recipients.isInAName(word))) return false;
  return words.some((word, at) => {
    if (!isNumber(word) || COUNT.test(words.slice(at, at + 2).join(' '))) return false;
    const to = words.slice(at, at + 3).indexOf('to');
    return Array.from({ length: MAX_NAME_WORDS }, (_, i) => i + 1)
      .flatMap((n) => [
        words.slice(Math.max(0, at - n), at),
        to > 0 ? words.slice(at + to + 1, at + to + 1 + n) : [],
      ])
      .some((name) => recipients.isIn(name.join(' ')));
  });
}

/** `1,250.00` without quotation marks is two cells, and the first is a good amount. */
export async function askAboutSplitAmounts(
  lines: Line[],
  sheet: Sheet,
  assets: HeldAssets,
  questions: Questions,
): Promise<void> {
  const markOf = ({ separator }: Line) => (separator === ' ' ? ' ' : ',');
  const joined = (line: Line) => `${line.number}${markOf(line)}${line.next}`;
  function maySplit(line: Line): boolean {
    const { number, separator, next, cell } = line;
    if (separator !== markOf(line)) return next === cell('note') && SPLIT_BEFORE.test(joined(line));
    const [, digits, unit = ''] = /^(\d[\d.,]*)?\s*(.*)$/s.exec(next) ?? [];
    if (!digits) return separator === ' ' && MAGNITUDE.test(unit);
    const isUnit = !unit || assets.called(unit).length > 0 || CURRENCY.test(unit) || TICKER.test(unit);
    const beginsWords =
      /^\d+(?:\.\d+)?\s/.test(next) &&
      !hasId(next.replaceAll(' ', '')) &&
      !COUNT.test(folded(next)) &&
      folded(next).search(NOT_MONEY) !== 0;
    const isWhole = marksFor(splitUnit(`${number}${separator}${digits}`)[0]).length > 0;
    return number !== '' && (isUnit || beginsWords) && isWhole;
  }
  const found = await inSlices(lines, (slice) => slice.filter(maySplit));

  for (const [isTooLong, group] of Map.groupBy(found, (line) => flawOf(line, sheet) !== null)) {
    const [first] = group;
    if (!first) continue;
    const doubt = `${rowsInWords(group)}: the amount may have been split at its ${markOf(first) === ',' ? 'comma' : 'space'}.`;
    const remedy = 'write it with a decimal point and nothing between the thousands, such as 1250.5';
    // Such a row cannot be paid as it is read, so there is nothing to confirm.
    if (isTooLong)
      questions.ask(
        `${doubt} ${quoted(joined(first))} makes more cells than there are columns. If it is one amount, ${remedy}. If not, give the last column a heading. Then load the sheet again.`,
      );
    else
      questions.ask(
        `${doubt} ${quoted(joined(first))} is read as ${first.number}. If that is wrong, ${remedy}.`,
        'That is correct',
      );
  }
}

/** The form's asset is for rows that name none, unless something in the sheet hints at another. */
export async function askAboutUnnamedAssets(
  lines: Line[],
  remarks: TableRow[],
  sheet: Sheet,
  assets: HeldAssets,
  questions: Questions,
): Promise<void> {
  const { chosen } = assets;
  const unnamed = lines.filter(({ assetWords }) => assetWords.length === 0);
  if (!chosen || unnamed.length === 0) return;
  const titles = [[sheet.name], ...[...sheet.above, sheet.header, ...remarks].map((row) => row?.cells ?? [])];
  const wordsIn = (text: string) => text.match(/[\p{L}\p{N}]+|\p{Sc}/gu) ?? [];
  const otherIn = async <Item>(items: Item[], wordsOf: (item: Item) => string[]) =>
    (await inSlices(items, (slice) => slice.flatMap(wordsOf).filter((word) => assets.isOther(word))))[0];
  const withTickers = (note: string) => [note, ...wordsIn(note).filter((word) => TICKER.test(word))];
  const other =
    (await otherIn(titles.flat(), (title) => [...title.split(/: *| in /), ...wordsIn(title)])) ??
    (await otherIn(unnamed, ({ cell }) => [...withTickers(cell('note')), ...withTickers(cell('memo'))])) ??
    (await otherIn(lines, ({ assetWords, cell }) => [...assetWords, cell('name')])) ??
    titles
      .flatMap((cells) => cells.join(' ').match(NAMED_AS_ASSET) ?? [])
      .find((word) => assets.called(word).length === 0);
  const isNative = unnamed.some(({ cell }) => cell('kind') && folded(cell('kind')) === 'native');
  if (!other && !isNative) return;
  const hint = other ? `the sheet mentions ${quoted(other)}` : 'a chain here has no native coin';
  questions.ask(
    `${rowsInWords(unnamed)}: no asset is named, and ${hint}. To pay in another asset than ${symbolOf(chosen)}, name it in the row.`,
    `Pay in ${symbolOf(chosen)}`,
  );
}

function textOf(cells: string[]): string {
  return cells.filter(Boolean).slice(0, 4).map(quoted).join(', ');
}
