import { MAX_SHEET_BYTES, type SheetSource } from '../../../shared/contract/sheets.ts';
import type { Files } from '../../io/files.ts';
import { findHeader, isId, type Layout, worthOf } from './header.ts';
import { checkRowCount, HEAD_ROWS, quoted, readTable, SheetError, textOfSheet } from './table.ts';

const TOTAL = /^(?:grand )?(?:totals?|totalt|sum|summe|summa|gesamt):?$/i;

export interface SheetRow<Column extends string> {
  row: number;
  /** Empty where the sheet has no such column. */
  cell(column: Column): string;
  /** Why its cells cannot be trusted to be under their headings. */
  flaw: string | null;
}

export interface Sheet<Column extends string> {
  rows: SheetRow<Column>[];
  /** What a heading has in brackets, as in "Amount (CHR)". */
  unitOf(column: Column): string;
  /** What was passed over, in words. */
  ignored: string[];
}

export async function textFrom(files: Files, source: SheetSource): Promise<string> {
  return 'file' in source ? textOfSheet(await files.read(source.file, MAX_SHEET_BYTES)) : source.pasted;
}

/** Reads a table as people save or paste it, and finds the wanted columns in it. */
export async function readSheet<Column extends string>(
  text: string,
  layout: Layout<Column>,
): Promise<Sheet<Column>> {
  const table = await readTable(text, (cells) => worthOf(cells, layout));
  if (table.length === 0) throw new SheetError('This is empty.');
  const { names, places, start } = findHeader(table.slice(0, HEAD_ROWS), layout);
  const at = (cells: string[], column: Column) => cells[places.get(column) ?? -1] ?? '';
  const [ids, other] = layout.needed;
  const stray = table.slice(0, start).find(({ cells }) => isId(at(cells, ids)) && at(cells, other));
  if (stray) throw new SheetError(`Row ${stray.row} stands above the header. Move it below, or remove it.`);

  // Files that were joined repeat their header.
  const body = table.slice(start).filter(({ cells }) => cells.join() !== names.join());
  const last = body.at(-1)?.cells ?? [];
  const total = TOTAL.test(last.find(Boolean) ?? '') && !last.some(isId) ? body.splice(-1) : [];
  if (body.length === 0) throw new SheetError('This has a header, but no rows under it.');
  checkRowCount(body.length);

  const width = names.findLastIndex(Boolean) + 1;
  const unused = names.filter((name, i) => name && ![...places.values()].includes(i));
  return {
    rows: body.map(({ row, cells }) => ({
      row,
      cell: (column) => at(cells, column),
      flaw: cells.slice(width).some(Boolean)
        ? 'This row has more cells than there are columns. If a cell holds a comma, put it in quotation marks.'
        : null,
    })),
    unitOf: (column) => /[([](.*)[)\]]/.exec(at(names, column).slice(0, 200))?.[1]?.trim() ?? '',
    ignored: [
      ...unused.map((name) => `the column ${quoted(name)}`),
      ...total.map(({ row }) => `the total in row ${row}`),
    ],
  };
}
