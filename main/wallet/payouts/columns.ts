import { type Choice, COLUMN_ROLES, type ColumnRole } from '../../../shared/contract/payouts.ts';
import { folded, hasId, isId, isNumber } from '../sheets/cells.ts';
import { columnsNamed } from '../sheets/header.ts';
import { type Column, flawOf, type Sheet } from '../sheets/sheet.ts';
import { quoted } from '../sheets/table.ts';
import { CURRENCY, type HeldAssets, TICKER } from './assets.ts';
import { HEADINGS } from './headings.ts';
import type { Questions } from './questions.ts';
import type { Recipients } from './recipients.ts';

/** Each has one column at most. Where several name the asset or the status, all are read. */
export const SINGLE_ROLES: ColumnRole[] = ['recipient', 'amount', 'kind', 'memo', 'note', 'name'];
const MAX_OPTIONS = 6;

const ASSET_HEADING = /token|asset|currenc|coin|symbol|ticker|denom|\bunit/;
const COLLECTIBLE = /^(?:nft|collectible|erc-?(?:721|1155))$/i;
const STATUS_HEADING =
  /paid|bezahlt|betal[dt]|status|done|\bsent|settled|complete|approv|\bhold\b|skip|cancel|\btx|transaction/;
const STATUS_WORD =
  /^(?:(?:un|not |already |bereits |schon )?(?:paid|sent|bezahlt|betald)\b.*|done|completed?|processed|success(?:ful)?|failed|pending|cancell?ed|(?:on )?hold|skip|yes|no|ja|ne[ij]n?|oui|non|sí|true|false|[xyn✓✔✅☑])$/;
/** Numbers under these are not money. */
const COUNTER_HEADING =
  /^(?:#|№|no|nr|row|line|index|id|year|date|time|height|phone|(?:invoice|order|employee) ?(?:#|no|nr|number|id))\.?$/;

/** By the column's place. A column that is not in it waits for an answer. */
export type Roles = ReadonlyMap<number, ColumnRole>;

interface Context {
  assets: HeldAssets;
  recipients: Recipients;
  questions: Questions;
}

/** What each column is read as. The user's choice comes first, then its heading, or without a header its cells. */
export function assignRoles(sheet: Sheet, chosen: Roles, context: Context): Roles {
  const guessed = sheet.header ? byHeadings(sheet.columns) : byCells(sheet.columns, context);
  const roles = new Map([...guessed, ...chosen]);
  // Cells past the last heading stop their rows, whatever is said about them.
  const width = sheet.body.reduce(
    (most, row) => (flawOf(row, sheet) ? most : Math.max(most, row.cells.length)),
    sheet.header?.cells.length ?? 0,
  );
  const columns = sheet.columns.filter(({ place }) => place < width);
  const offered = SINGLE_ROLES.flatMap((role) => askWhich(role, columns, roles, context));
  // Whoever has picked the amount among these has said that the others are not it.
  const declined = [...chosen.values()].includes('amount')
    ? candidatesFor('amount', columns, guessed, context)
    : [];
  const hasNote = [...roles.values()].includes('note');

  for (const column of sheet.columns.filter((each) => !roles.has(each.place) && !offered.includes(each))) {
    const doubt = column.place < width ? doubtAbout(column, context) : null;
    if (!doubt || (doubt.roles.includes('amount') && declined.includes(column)))
      roles.set(column.place, 'unused');
    else askWhat(column, hasNote ? doubt : { ...doubt, roles: [...doubt.roles, 'note'] }, context.questions);
  }
  return roles;
}

/** As a spreadsheet has it: A to Z, then AA. */
export function letterOf(place: number): string {
  return (place >= 26 ? letterOf(Math.floor(place / 26) - 1) : '') + String.fromCharCode(65 + (place % 26));
}

function byHeadings(columns: Column[]): Roles {
  const roles = new Map<number, ColumnRole>();
  for (const [role, headings] of HEADINGS) {
    const named = columnsNamed(columns, headings).filter(({ place }) => !roles.has(place));
    // "Recipient" may head names, and "Payment" descriptions: the cells say more than the headings.
    const fitting = named.filter(({ cells }) => cells.some((cell) => fits(role, cell)));
    const takesAll = fitting.length > 0 && role !== 'note' && role !== 'name';
    for (const { place } of takesAll ? fitting : named.slice(0, 1)) roles.set(place, role);
  }
  return roles;
}

function fits(role: ColumnRole, cell: string): boolean {
  if (role === 'recipient') return hasId(cell);
  return role !== 'amount' || isNumber(cell);
}

function byCells(columns: Column[], context: Context): Roles {
  const { assets, recipients } = context;
  const roles = new Map<number, ColumnRole>();
  function assign(role: ColumnRole, isIt: (column: Column) => boolean, most = Infinity) {
    if ([...roles.values()].includes(role)) return;
    const found = columns.filter((column) => !roles.has(column.place) && isIt(column));
    for (const { place } of found.slice(0, most)) roles.set(place, role);
  }
  assign('asset', ({ cells }) => cells.every((cell) => assets.called(cell).length > 0));
  assign('recipient', ({ cells }) => cells.some(hasId));
  assign('recipient', ({ cells }) => cells.some((cell) => recipients.isIn(cell)));
  assign('amount', ({ cells }) => cells.some(isNumber));
  const last = Math.max(...roles.keys());
  assign('name', (column) => column.place < last && !doubtAbout(column, context), 1);
  assign('note', (column) => !doubtAbout(column, context), 1);
  return roles;
}

/** Where several columns have one role, or none has one that is needed. Gives the columns that it offers. */
function askWhich(role: ColumnRole, columns: Column[], roles: Roles, context: Context): Column[] {
  const holders = columns.filter(({ place }) => roles.get(place) === role);
  const isNeeded = role === 'recipient' || role === 'amount';
  if (holders.length === 1 || (holders.length === 0 && !isNeeded)) return [];

  const offered = candidatesFor(role, columns, roles, context);
  context.questions.offer(
    offered.length > 0
      ? `Which column holds the ${role}?`
      : `No column seems to hold the ${role}. Choose one below, or correct the sheet.`,
    offered.map((column) => [`Column ${nameOf(column)}`, { column: column.place, role }]),
  );
  return offered;
}

function candidatesFor(role: ColumnRole, columns: Column[], roles: Roles, { recipients }: Context): Column[] {
  const holders = columns.filter(({ place }) => roles.get(place) === role);
  const couldBe = (cell: string) => (role === 'amount' ? isNumber(cell) : recipients.isIn(cell));
  const found = holders.length > 0 ? holders : columns.filter(({ cells }) => cells.some(couldBe));
  return found.slice(0, MAX_OPTIONS);
}

interface Doubt {
  looksLike: string;
  roles: ColumnRole[];
}

/** Why a column cannot be passed over unasked. */
function doubtAbout({ heading, cells }: Column, { assets }: Context): Doubt | null {
  if (cells.length === 0) return null;
  const title = folded(heading).replaceAll('_', ' ');
  const namesAssets = cells.some((cell) => assets.called(cell).length > 0 || CURRENCY.test(cell));
  if (namesAssets || cells.every((cell) => TICKER.test(cell)))
    return { looksLike: 'assets', roles: ['asset'] };
  if (cells.some((cell) => COLLECTIBLE.test(cell))) return { looksLike: 'types of token', roles: ['kind'] };
  if (STATUS_HEADING.test(title) || cells.some((cell) => STATUS_WORD.test(folded(cell))))
    return { looksLike: 'a record of what is paid', roles: ['status'] };
  if (cells.some(isNumber) && !COUNTER_HEADING.test(title))
    return { looksLike: 'amounts', roles: ['amount'] };
  if (ASSET_HEADING.test(title)) return { looksLike: 'assets', roles: ['asset'] };
  return cells.some(isId) ? { looksLike: 'accounts or assets', roles: ['recipient', 'asset'] } : null;
}

function askWhat(column: Column, { looksLike, roles }: Doubt, questions: Questions): void {
  const option = (label: string, role: ColumnRole): [string, Choice] => [
    label,
    { column: column.place, role },
  ];
  questions.offer(`Column ${nameOf(column)} looks like ${looksLike}. How should it be read?`, [
    ...roles.map((role) => option(`As the ${COLUMN_ROLES[role].toLowerCase()}`, role)),
    option('Do not use it', 'unused'),
  ]);
}

function nameOf({ place, heading, cells }: Column): string {
  return `${letterOf(place)} (${quoted(heading || (cells[0] ?? ''))})`;
}
