import type { SheetSource } from '../../../shared/contract/sheets.ts';
import type { Files } from '../../io/files.ts';
import type { Host } from '../host.ts';
import { isId } from '../sheets/cells.ts';
import { ACCOUNT_HEADINGS, columnsNamed, type Layout } from '../sheets/header.ts';
import { type Column, flawOf, likelyTables, type Sheet, sheetOf } from '../sheets/sheet.ts';
import { tablesFrom } from '../sheets/source.ts';
import { quoted, SheetError } from '../sheets/table.ts';

const NAME_HEADINGS = ['name|contact name|full name|display name', 'contact|label|nickname'];
const CHAIN_HEADINGS = ['chain rid|blockchain rid|brid|rid', 'chain|blockchain'];
const LAYOUT: Layout = [ACCOUNT_HEADINGS, NAME_HEADINGS];

type Field = 'account' | 'name' | 'chain';

export interface ContactRow {
  row: number;
  cell(field: Field): string;
  flaw: string | null;
}

/** The rows of a sheet of contacts, and what of it is passed over, in words. */
export async function readContactRows(deps: { files: Files; host: Host }, source: SheetSource) {
  const [table, ...otherTables] = likelyTables(await tablesFrom(deps, source, LAYOUT), LAYOUT);
  const sheet = sheetOf(table, LAYOUT);
  const stray = sheet.above.find(({ cells }) => cells.some(isId));
  if (stray) throw new SheetError(`Row ${stray.row} stands above the header. Move it below, or remove it.`);
  if (sheet.body.length === 0) throw new SheetError('This has a header, but no rows under it.');

  const fields = fieldsOf(sheet);
  const unused = sheet.columns.filter((column) => column.heading && !Object.values(fields).includes(column));
  return {
    rows: sheet.body.map(
      (row): ContactRow => ({
        row: row.row,
        cell: (field) => row.cells[fields[field]?.place ?? -1] ?? '',
        flaw: flawOf(row, sheet),
      }),
    ),
    ignored: [
      ...unused.map(({ heading }) => `the column ${quoted(heading)}`),
      ...otherTables.map(({ name }) => `the worksheet ${quoted(name)}`),
    ],
  };
}

/** Ids and names alone need no header. */
function fieldsOf({ header, columns }: Sheet): Record<Field, Column | undefined> {
  const accounts = header ? columnsNamed(columns, ACCOUNT_HEADINGS) : columns;
  const [account = accounts[0], rival] = accounts.filter(({ cells }) => cells.some(isId));
  const [name] = header ? columnsNamed(columns, NAME_HEADINGS) : columns.filter((each) => each !== account);
  if (!account || !name || (!header && columns.length !== 2))
    throw new SheetError('Put a row on top that names the columns, with “account” and “name” among them.');
  if (rival) throw new SheetError('Two columns could be the account. Rename or remove one.');
  return { account, name, chain: columnsNamed(columns, CHAIN_HEADINGS)[0] };
}
