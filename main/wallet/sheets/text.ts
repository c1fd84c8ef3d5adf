import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { CsvError, type Options, parse } from 'csv-parse';
import * as z from 'zod';
import { MAX_SHEET_ROWS } from '../../../shared/contract/sheets.ts';
import { decodeText } from '../../../shared/text.ts';
import { splitListLine } from './list.ts';
import { checkRowCount, checkWidth, HEAD_ROWS, SheetError, type TableRow, withoutBlankEnd } from './table.ts';
import { undefused } from './writing.ts';

const MAX_ROW_LENGTH = 65_536;
/** Between the rows that count. Those after the last are not read. */
const MAX_BLANK_ROWS = 2 * MAX_SHEET_ROWS;
/** Parsed at a stretch, which takes a few milliseconds. */
const CHUNK_BYTES = 32_768;
/** How much of the beginning decides the separator. */
const SAMPLE_LENGTH = 16_384;
const SEPARATORS = ['\t', ';', ',', '|'];
/** Markdown's code fence and its rule under a header, and Excel's line that names the separator. */
const MARKUP = /^(?:```\w{0,12}|[-:+|,;"\s]+|"?sep=."?)$/;
const CSV: Options = {
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  raw: true,
  max_record_size: MAX_ROW_LENGTH,
};

/** What `raw` makes of a record, which the parser's types do not say. */
const RawRecord = z.object({ record: z.custom<string[]>(Array.isArray), raw: z.string() });

type OnLine = (row: number, cells: string[], raw: string) => void;

/** The text of a saved sheet, in whatever encoding. */
export function textOfSheet(file: Uint8Array): string {
  const text = decodeText(file);
  if (/^%PDF|\0\0/.test(text.slice(0, SAMPLE_LENGTH))) {
    throw new SheetError(
      'This is neither text nor an .xlsx file without a password. In your spreadsheet, save it as CSV or .xlsx, or copy the cells and paste them.',
    );
  }
  return text;
}

/**
 * The separator is the one under which `worth` finds most in a row near the top, since titles and decimal
 * commas mislead any count of the separators themselves.
 */
export async function readText(whole: string, worth: (cells: string[]) => number): Promise<TableRow[]> {
  const text = withoutBlankRowsAtEnd(whole);
  let best = { separator: '\t', worth: 0 };
  for (const separator of SEPARATORS) {
    // The sample may end inside a quoted cell.
    await split(text.trimStart().slice(0, SAMPLE_LENGTH), separator, (_, cells) => {
      const found = worth(cells.map((cell) => cleaned(cell, separator)));
      if (found > best.worth) best = { separator, worth: found };
    }).catch(() => undefined);
  }

  const rows: TableRow[] = [];
  await split(text, best.separator, (row, parsed, raw) => {
    if (row - rows.length > MAX_BLANK_ROWS)
      throw new SheetError('This has over 100,000 blank rows. Remove them.');
    if (parsed.length === 0 || MARKUP.test(raw.trim())) return;
    checkWidth({ row, cells: parsed });
    const cells = parsed.map((cell) => cleaned(cell, best.separator));
    const line = splitListLine(raw, cells, best.worth === 0) ?? { cells, separator: best.separator };
    rows.push({
      row,
      cells: withoutBlankEnd(line.cells.map((cell) => cell.trim())),
      separator: line.separator,
    });
    checkRowCount(rows.length, HEAD_ROWS);
  });
  return rows;
}

/** A spreadsheet may save a million empty rows under its data, and DOS ends a file with a mark. */
function withoutBlankRowsAtEnd(text: string): string {
  let end = text.length;
  for (let at = end - 1; at >= 0 && '\r\n\x1A \t;,|'.includes(text.charAt(at)); at--) {
    if ('\r\n\x1A'.includes(text.charAt(at))) end = at;
  }
  return text.slice(0, end);
}

async function split(text: string, delimiter: string, onLine: OnLine): Promise<void> {
  let row = 0;
  async function* chunks() {
    const bytes = Buffer.from(text);
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      yield bytes.subarray(at, at + CHUNK_BYTES);
      await setImmediate();
    }
  }
  const parser = parse({
    ...CSV,
    delimiter,
    on_record(line: unknown) {
      const { record, raw } = RawRecord.parse(line);
      onLine(++row, withoutBlankEnd(record), raw);
      return null;
    },
  });
  await pipeline(chunks, parser.resume()).catch((error: unknown) => {
    if (!(error instanceof CsvError)) throw error;
    throw new SheetError(
      `Row ${row + 1} has a quotation mark that is never closed, or is far too long. Correct it.`,
    );
  });
}

/**
 * `="007"` is how exports keep a spreadsheet from taking text for a number, and fixed-width ones end a text in
 * NUL. Markdown sets ids as code, and totals in bold.
 */
function cleaned(cell: string, separator: string): string {
  const text = cell
    .replaceAll('\0', '')
    .trim()
    .replace(/^="(.*)"$/, '$1');
  return undefused(separator === '|' ? text.replace(/^(`|\*\*)(.*)\1$/, '$2') : text);
}
