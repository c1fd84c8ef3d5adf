import { MAX_SHEET_ROWS } from '../../../shared/contract/sheets.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { hasId } from './cells.ts';

const MAX_COLUMNS = 1000;
/** Where a header is looked for. Titles and the header do not count towards the limit. */
export const HEAD_ROWS = 100;

export class SheetError extends LatchkeyError {
  override name = 'SheetError';
}

/** A row that is not blank, without the blank cells at its end. */
export interface TableRow {
  /** As a spreadsheet numbers it: blank rows count. */
  row: number;
  cells: string[];
  /** What a line of text was split at. */
  separator?: string;
  /** The places of a workbook's number cells, whose decimal mark is always the point. */
  numbers?: number[];
  /** Hidden or filtered out in a workbook. */
  isHidden?: boolean;
}

/** A worksheet, or all of a text, which has no name. */
export interface Table {
  name: string;
  rows: TableRow[];
}

export function checkRowCount(rows: number, allowance = 0): void {
  if (rows > MAX_SHEET_ROWS + allowance)
    throw new SheetError('This has over 50,000 rows, which is the limit. Split it.');
}

export function checkWidth({ row, cells }: TableRow): void {
  if (cells.length > MAX_COLUMNS)
    throw new SheetError(`Row ${row} has over 1,000 columns, which is the limit.`);
}

export function withoutBlankEnd(cells: string[]): string[] {
  return cells.slice(0, cells.findLastIndex((cell) => cell.trim()) + 1);
}

/** A cell as it is named in a message. A long one is cut, since it may be a secret pasted by mistake. */
export function quoted(cell: string): string {
  return `“${shortened(cell)}”`;
}

export function shortened(cell: string): string {
  return cell.length > 24 ? `${cell.slice(0, hasId(cell) ? 6 : 16)}…` : cell;
}
