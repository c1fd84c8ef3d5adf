import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { CsvError, parse } from 'csv-parse';
import { MAX_SHEET_ROWS } from '../../../shared/contract/sheets.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { decodeText } from '../../../shared/text.ts';
import { undefused } from './writing.ts';

const MAX_ROW_LENGTH = 65_536;
const MAX_COLUMNS = 1000;
/** Between the rows that count. Those after the last are not read. */
const MAX_BLANK_ROWS = 2 * MAX_SHEET_ROWS;
/** Parsed at a stretch, which takes a few milliseconds. */
const CHUNK_BYTES = 32_768;
/** How much of the beginning decides the separator. */
const SAMPLE_LENGTH = 16_384;
/** Where a header is looked for. Titles and the header do not count towards the limit. */
export const HEAD_ROWS = 100;
const SEPARATORS = ['\t', ';', ',', '|'];

export class SheetError extends LatchkeyError {
  override name = 'SheetError';
}

export interface TableRow {
  /** As a spreadsheet numbers it: blank rows count. */
  row: number;
  cells: string[];
}

/** The text of a saved sheet, in whatever encoding. */
export function textOfSheet(file: Uint8Array): string {
  const text = decodeText(file);
  if (/^PK\cC\cD|^%PDF|\0\0/.test(text.slice(0, SAMPLE_LENGTH))) {
    throw new SheetError(
      'This is not a text file. In your spreadsheet, save it as CSV, or copy the cells and paste them.',
    );
  }
  return text;
}

/**
 * The rows that are not blank. The separator is the one under which `worth` finds most in a row near
 * the top, since titles and decimal commas mislead any count of the separators themselves.
 */
export async function readTable(whole: string, worth: (cells: string[]) => number): Promise<TableRow[]> {
  const text = withoutBlankEnd(whole);
  const scores: number[] = [];
  for (const separator of SEPARATORS) {
    const sample: TableRow[] = [];
    // The sample may end inside a quoted cell.
    await split(text.trimStart().slice(0, SAMPLE_LENGTH), separator, sample).catch(() => undefined);
    scores.push(Math.max(0, ...sample.map(({ cells }) => worth(cells))));
  }
  const rows: TableRow[] = [];
  await split(text, SEPARATORS[scores.indexOf(Math.max(...scores))], rows);
  return rows;
}

/** A spreadsheet may save a million empty rows under its data, and DOS ends a file with a mark. */
function withoutBlankEnd(text: string): string {
  let end = text.length;
  for (let at = end - 1; at >= 0 && '\r\n\x1A \t;,|'.includes(text.charAt(at)); at--) {
    if ('\r\n\x1A'.includes(text.charAt(at))) end = at;
  }
  return text.slice(0, end);
}

export function checkRowCount(rows: number, allowance = 0): void {
  if (rows > MAX_SHEET_ROWS + allowance)
    throw new SheetError('This has over 50,000 rows, which is the limit. Split it.');
}

async function split(text: string, delimiter: string | undefined, rows: TableRow[]): Promise<void> {
  let row = 0;
  const parser = parse({
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    max_record_size: MAX_ROW_LENGTH,
    on_record(cells: string[]) {
      row++;
      const width = cells.findLastIndex((cell) => cell.trim()) + 1;
      if (width > MAX_COLUMNS) throw new SheetError(`Row ${row} has over 1,000 columns, which is the limit.`);
      if (width > 0) rows.push({ row, cells: cells.slice(0, width).map(cleaned) });
      if (row - rows.length > MAX_BLANK_ROWS)
        throw new SheetError('This has over 100,000 blank rows. Remove them.');
      return null;
    },
  });
  try {
    await pipeline(async function* () {
      const bytes = Buffer.from(text);
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
        yield bytes.subarray(at, at + CHUNK_BYTES);
        await setImmediate();
        checkRowCount(rows.length, HEAD_ROWS);
      }
    }, parser.resume());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new SheetError(
      `Row ${row + 1} has a quotation mark that is never closed, or is far too long. Correct it.`,
    );
  }
}

/** `="007"` is how exports keep a spreadsheet from taking text for a number. Fixed-width ones end a text in NUL. */
function cleaned(cell: string): string {
  return undefused(
    cell
      .replaceAll('\0', '')
      .trim()
      .replace(/^="(.*)"$/, '$1'),
  );
}

/** A cell as it is named in a message. A long one is cut, since it may be a secret pasted by mistake. */
export function quoted(cell: string): string {
  return `“${cell.length > 24 ? `${cell.slice(0, 16)}…` : cell}”`;
}
