import { listInWords } from '../../review/words.ts';
import { quoted, SheetError, type TableRow } from './table.ts';

/** With what a spreadsheet makes of one. */
const ID = /^(?:'?(?:0x|x")?[0-9a-f]{40,}"?|\d(?:[.,]\d+)?E\+[3-9]\d)$/i;

/** What people call the column of account ids, the least doubtful first. */
export const ACCOUNT_HEADINGS = [
  'recipient id|recipient account|recipient account id|recipient address|to account|to address',
  'recipient|to|payee|receiver|destination|beneficiary',
  'account id|address|wallet address|evm address|public key|pubkey',
  'account|wallet',
  'id',
];

export interface Layout<Column extends string> {
  /** For each column its possible headings, in ranks. Two of one rank in a sheet are refused. */
  headings: Record<Column, string[]>;
  /** The ids, and the one other column that must be there. These two alone need no header. */
  needed: [ids: NoInfer<Column>, other: NoInfer<Column>];
}

export interface Header<Column extends string> {
  names: string[];
  places: Map<Column, number>;
  /** The index of the first row under it. */
  start: number;
}

export function isId(cell: string | undefined): boolean {
  return ID.test(cell ?? '');
}

/** How much a row looks like the first one of such a table. */
export function worthOf<Column extends string>(cells: string[], layout: Layout<Column>): number {
  return 2 * neededIn(cells, layout) + Number(cells.length > 1 && cells.some(isId));
}

export function findHeader<Column extends string>(top: TableRow[], layout: Layout<Column>): Header<Column> {
  const header = top.find(({ cells }) => neededIn(cells, layout) === 2 && !cells.some(isId));
  // With no header, nothing tells a title from a first row that is broken, but for its single cell.
  const start = header
    ? top.indexOf(header) + 1
    : top.findIndex(({ cells }) => cells.some(isId) || cells.filter(Boolean).length > 1);
  const names = header?.cells ?? impliedNames(top, layout);

  const places = new Map<Column, number>();
  const holdsIds = (place: number) => top.slice(start).some(({ cells }) => isId(cells[place]));
  for (const column in layout.headings) {
    const candidates = names
      .map((name, place) => ({ name, place, rank: rankOf(name, layout.headings[column]) }))
      .filter(({ place, rank }) => rank >= 0 && ![...places.values()].includes(place));
    // "Recipient" may head names, and "Account" the payer's id: the cells say more than the headings.
    const withIds = column === layout.needed[0] ? candidates.filter(({ place }) => holdsIds(place)) : [];
    const best = Math.min(...candidates.map(({ rank }) => rank));
    const [chosen, rival] = withIds.length > 0 ? withIds : candidates.filter(({ rank }) => rank === best);
    if (chosen && rival) {
      const both = listInWords([chosen.name, rival.name].map(quoted));
      throw new SheetError(
        `Row ${header?.row} has the headings ${both}, and either could be the ${column}. Rename or remove one.`,
      );
    }
    if (chosen) places.set(column, chosen.place);
  }
  return { names, places, start };
}

/** A third column could be anything, and is not guessed at. */
function impliedNames<Column extends string>(top: TableRow[], layout: Layout<Column>): string[] {
  const [ids, other] = layout.needed;
  const first = top.find(({ cells }) => cells.some(isId) || neededIn(cells, layout) > 0);
  const filled = first?.cells.filter(Boolean) ?? [];
  if (first && filled.length === 2 && filled.filter(isId).length === 1) {
    return first.cells.map((cell) => cell && (isId(cell) ? ids : other));
  }
  const where = first ? `Row ${first.row} is not a header that Latchkey knows` : 'No header was found';
  throw new SheetError(
    `${where}. Put a row on top that names the columns, with “${ids}” and “${other}” among them.`,
  );
}

function neededIn<Column extends string>(cells: string[], { headings, needed }: Layout<Column>): number {
  return needed.filter((column) => cells.some((cell) => rankOf(cell, headings[column]) >= 0)).length;
}

/** Case, spaces, punctuation and whatever is in brackets play no part. */
function rankOf(cell: string, ranks: string[]): number {
  const heading = cell
    .slice(0, 100)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[([].*[)\]]|[^\p{L}\p{N}]/gu, '');
  return ranks.findIndex((rank) => rank.replaceAll(' ', '').split('|').includes(heading));
}
