import { hasId, isNumber } from './cells.ts';
import { isHeader, type Layout } from './header.ts';
import { checkRowCount, checkWidth, HEAD_ROWS, SheetError, type Table, type TableRow } from './table.ts';

export interface Column {
  /** From 0. */
  place: number;
  heading: string;
  /** Those that are not blank. */
  cells: string[];
}

/** A table in its parts. Every row is in one of them, but for repeats of the header. */
export interface Sheet {
  name: string;
  /** Titles, and whatever else stands above the table. */
  above: TableRow[];
  header: TableRow | null;
  body: TableRow[];
  /** Those that have a heading or a cell. */
  columns: Column[];
}

/** The worksheets that may be the wanted one, or else the first that is not empty. */
export function likelyTables(tables: Table[], layout: Layout, isAccount = hasId): [Table, ...Table[]] {
  const filled = tables.filter(({ rows }) => rows.length > 0);
  const isLikely = ({ cells }: TableRow, i: number, rows: TableRow[]) =>
    cells.some(isAccount) || (isHeader(cells, layout) && i < rows.length - 1);
  const [first = filled[0], ...more] = filled.filter(({ rows }) => rows.slice(0, HEAD_ROWS).some(isLikely));
  if (!first) throw new SheetError('This is empty.');
  return [first, ...more];
}

export function sheetOf({ name, rows }: Table, layout: Layout): Sheet {
  const { header, start } = findHeader(rows.slice(0, HEAD_ROWS), layout);
  // Files that were joined repeat their header.
  const headings = header?.cells.join();
  const body = rows.slice(start).filter(({ cells }) => cells.join() !== headings);
  checkRowCount(body.length);
  rows.forEach(checkWidth);

  const columns = (header?.cells ?? []).map((heading, place): Column => ({ place, heading, cells: [] }));
  for (const row of body) {
    for (const [place, cell] of row.cells.entries()) {
      columns[place] ??= { place, heading: '', cells: [] };
      if (cell) columns[place].cells.push(cell);
    }
  }
  return {
    name,
    above: rows.slice(0, start).filter((row) => row !== header),
    header,
    body,
    columns: columns.filter(({ heading, cells }) => heading || cells.length > 0),
  };
}

/** Why a row's cells cannot be trusted to be under their headings. Nobody types a tab into a cell. */
export function flawOf({ cells, separator = '\t' }: TableRow, { header }: Sheet): string | null {
  if (!header || separator === '\t' || cells.length <= header.cells.length) return null;
  return 'This row has more cells than there are columns. If a cell holds a comma, put it in quotation marks.';
}

/** Headings that are not known are a header too, if they stand right above the first row of data. */
function findHeader(top: TableRow[], layout: Layout): { header: TableRow | null; start: number } {
  const known = top.find(({ cells }) => isHeader(cells, layout));
  if (known) return { header: known, start: top.indexOf(known) + 1 };
  const isWide = ({ cells }: TableRow) => cells.filter(Boolean).length > 1;
  const isData = (row: TableRow) => row.cells.some(hasId) || (isWide(row) && row.cells.some(isNumber));
  const start = Math.max(0, top.findIndex(isData));
  const before = top[start - 1];
  const isAsWide = before && isWide(before) && before.cells.length >= (top[start]?.cells.length ?? 0);
  return { header: isAsWide ? before : null, start };
}
