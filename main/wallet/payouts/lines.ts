import type { ColumnRole, DecimalMark } from '../../../shared/contract/payouts.ts';
import { unitIn } from '../sheets/header.ts';
import type { Sheet } from '../sheets/sheet.ts';
import type { TableRow } from '../sheets/table.ts';
import { splitUnit } from './amounts.ts';
import type { Roles } from './columns.ts';

/** A note that is a status. "Paid for lunch" is none. */
const SAYS_PAID =
  /^\W{0,3}(?:(?:already |bereits |schon )?(?:paid|sent|bezahlt|betald)(?: already)?(?:\W{0,3}$|\W{1,3}(?:\d|(?:on|am|in|by|via|last) ))|(?:done|erledigt|storniert|cancell?ed|(?:on )?hold|skip)\W{0,3}$|(?:do not|don.t) (?:pay|send))/i;
/** What an amount's heading may have in brackets beside its unit. */
const NO_UNIT = /^(?:(?:net|gross|required)$|in )/i;

/** A cell of a status column, or a note that is a status. */
export interface Status {
  place: number;
  heading: string;
  text: string;
}

/** A row with its cells by their roles. A cell is empty where the sheet has no such column. */
export interface Line extends TableRow {
  cell(role: ColumnRole): string;
  /** The amount without its unit. */
  number: string;
  /** Set where the cell itself says which decimal mark it has. */
  mark: DecimalMark | null;
  /** The cell after the amount. */
  next: string;
  /** All that names its asset: cells, the amount's unit and that of the amount's heading. */
  assetWords: string[];
  statuses: Status[];
}

export function lineReader({ columns }: Sheet, roles: Roles): (row: TableRow) => Line {
  const byRole = Map.groupBy(columns, ({ place }) => roles.get(place));
  const [{ place = -1, heading = '' } = {}] = byRole.get('amount') ?? [];
  const headingUnit = unitIn(heading).replace(NO_UNIT, '');
  return (row) => {
    const filled = (role: ColumnRole) =>
      (byRole.get(role) ?? [])
        .map(({ place, heading }) => ({ place, heading, text: row.cells[place] ?? '' }))
        .filter(({ text }) => text);
    const [number, unit] = splitUnit(row.cells[place] ?? '');
    return {
      ...row,
      cell: (role) => row.cells[byRole.get(role)?.[0]?.place ?? -1] ?? '',
      number,
      mark: row.numbers?.includes(place) ? '.' : null,
      next: row.cells[place + 1] ?? '',
      assetWords: [...filled('asset').map(({ text }) => text), unit, headingUnit].filter(Boolean),
      statuses: [...filled('status'), ...filled('note').filter(({ text }) => SAYS_PAID.test(text))],
    };
  };
}
