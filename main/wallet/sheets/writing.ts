import { stringify } from 'csv-stringify/sync';
import { formatAmount } from '../../../shared/amount.ts';
import { type Asset, isLookAlike, symbolOf } from '../../../shared/assets.ts';
import { saveAs } from '../../io/files.ts';
import type { Host } from '../host.ts';

/** Without it, Excel reads UTF-8 as the system's old code page. */
const BYTE_ORDER_MARK = '\uFEFF';
const FORMULA_SIGN = /[=+\-@＝＋－＠]/;
/** Where a formula could begin. A spreadsheet that is set to semicolons starts a cell after each one. */
const FORMULA = String.raw`(?=[\s"]*${FORMULA_SIGN.source})`;
const CELL_START = String.raw`(?<=^|[;\t\r\n])`;
const DANGER = new RegExp(CELL_START + FORMULA, 'g');
const DEFUSED = new RegExp(`${CELL_START}'${FORMULA}`, 'g');

export type Line<Column extends string> = Record<Column, string | number | null>;

export async function* csvOf<Column extends string>(
  columns: readonly Column[],
  pages: AsyncIterable<Line<Column>[]> | Iterable<Line<Column>[]>,
  { forExcel = true } = {},
): AsyncIterable<string> {
  const text = (lines: unknown[][]) =>
    stringify(lines, { record_delimiter: 'windows', quoted_match: /[;\t\r\n]/, cast: { string: defused } });
  yield (forExcel ? BYTE_ORDER_MARK : '') + text([[...columns]]);
  for await (const page of pages) yield text(page.map((line) => columns.map((column) => line[column])));
}

/** An apostrophe makes a spreadsheet take the cell as text. */
function defused(cell: string): string {
  return FORMULA_SIGN.test(cell) ? cell.replace(DANGER, "'") : cell;
}

/** A cell of one of the wallet's own files, as it was before it was made safe. */
export function undefused(cell: string): string {
  return cell.replace(DEFUSED, '');
}

/** Exact, with a point and nothing else between the digits. */
export function plainAmount(units: bigint, decimals: number): string {
  return formatAmount(units, decimals, { grouped: false }).replace('−', '-');
}

/** ISO 8601 in UTC. A chain may name a time that no calendar holds. */
export function isoTime(time: number): string | null {
  return new Date(time).toJSON();
}

/** Under a name that ends in today's date. */
export function saveDated(host: Host, title: string, extension: string, content: AsyncIterable<string>) {
  return saveAs(host, `${title} ${isoTime(host.clock.now())?.slice(0, 10)}.${extension}`, content);
}

/** Whole, unless it must carry the mark of a look-alike. */
export function symbolInFile(asset: Asset): string {
  return isLookAlike(asset) ? symbolOf(asset) : asset.symbol;
}
