import { folded, isId, isNumber } from './cells.ts';

/** What people call a column, in ranks, the least doubtful first. `|` sets the headings of one rank apart. */
export type Headings = string[];

export const ACCOUNT_HEADINGS: Headings = [
  'recipient id|recipient account|recipient account id|recipient address|to account|to address',
  'recipient|to|payee|receiver|destination|beneficiary',
  'account id|address|wallet address|evm address|public key|pubkey',
  'account|wallet',
  'id',
];

/** The headings of the columns that a table cannot do without. */
export type Layout = Headings[];

export function isHeader(cells: string[], layout: Layout): boolean {
  return namedIn(cells, layout) === layout.length && !cells.some(isId);
}

/** How much a row looks like one of such a table: headings count most, then an id, then a number. */
export function worthOf(cells: string[], layout: Layout): number {
  if (cells.length < 2) return 0;
  return 4 * namedIn(cells, layout) + 2 * Number(cells.some(isId)) + Number(cells.some(isNumber));
}

/** Those of the columns that have one of these headings, the least doubtful first. */
export function columnsNamed<Column extends { heading: string }>(
  columns: Column[],
  headings: Headings,
): Column[] {
  const rank = ({ heading }: Column) => rankOf(heading, headings);
  return columns.filter((column) => rank(column) >= 0).sort((a, b) => rank(a) - rank(b));
}

/** What a heading has in brackets, as in "Amount (CHR)". */
export function unitIn(heading: string): string {
  return /[([](.*)[)\]]/.exec(heading.slice(0, 200))?.[1]?.trim() ?? '';
}

function namedIn(cells: string[], layout: Layout): number {
  return layout.filter((headings) => cells.some((cell) => rankOf(cell, headings) >= 0)).length;
}

/** Case, spaces, punctuation and whatever is in brackets play no part. */
function rankOf(cell: string, headings: Headings): number {
  const heading = folded(cell).replace(/[([].*[)\]]|[^\p{L}\p{N}]/gu, '');
  return headings.findIndex((rank) => rank.replaceAll(' ', '').split('|').includes(heading));
}
