import { decodeGtv } from '../../postchain/gtv/decode.ts';
import { encodeGtv } from '../../postchain/gtv/encode.ts';
import { type GtvInput, toGtv } from '../../postchain/gtv/value.ts';
import { asDappError, ensure, withErrorContext } from '../dapp/errors.ts';
import { type Context, Module } from '../dapp/module.ts';
import type { Values } from '../dapp/records.ts';
import type { Entity, Row, Where } from '../dapp/tables.ts';
import { gtv, integer, list, nullable, rowid, text, withDefault } from '../dapp/types.ts';

export const root = new Module('lib.ft4');
export const utils = new Module('lib.ft4.utils');

const maxPageSize = root.arguments(
  root.struct('module_args', { query_max_page_size: withDefault(integer, 100) }),
  (args) => args.query_max_page_size,
);

const Cursor = utils.struct('page_cursor', { before_rowid: nullable(rowid) });
export const Page = utils.struct('paged_result', { next_cursor: nullable(text), data: list(gtv) });

/** The last parameters of every paged query. */
export const paging = { page_size: nullable(integer), page_cursor: nullable(text) };
export type Paging = Values<typeof paging>;

/** A filter names a place in transactions by both or by neither. */
export function ensureBothOrNeither(rids: Uint8Array[] | null = null, index: number | null = null): void {
  ensure(
    (rids === null) === (index === null),
    'INVALID FILTER: transaction_rids and op_index must be given together',
  );
}

/** One page of an entity's rows. */
export function pageOf<E extends Entity>(
  context: Context,
  args: Paging,
  { entity, where, newestFirst = false }: { entity: E; where: Where<E>; newestFirst?: boolean },
  present: (row: Row<E>) => GtvInput,
) {
  const fetch = (last: number | undefined, limit: number) => {
    const beyond = newestFirst ? { below: last } : { above: last };
    return context.db.all(entity, where, { newestFirst, limit, beyond });
  };
  return page(context, args, fetch, present);
}

/** One page of a short list that is in hand, by rising row id. */
export function pageOfList<T extends { rowid: number }>(
  context: Context,
  args: Paging,
  rows: T[],
  present: (row: T) => GtvInput,
) {
  const fetch = (last = 0) => rows.filter((row) => row.rowid > last).sort((a, b) => a.rowid - b.rowid);
  return page(context, args, fetch, present);
}

function page<T extends { rowid: number }>(
  context: Context,
  { page_size, page_cursor }: Paging,
  fetch: (last: number | undefined, limit: number) => T[],
  present: (row: T) => GtvInput,
) {
  const last = page_cursor === null ? undefined : rowidIn(page_cursor);
  const size = Math.min(page_size ?? maxPageSize(context), maxPageSize(context));
  // One row more than the page holds shows whether another page follows.
  ensure(size + 1 >= 0, `Negative limit: ${size + 1}`);
  ensure(size > 0, 'PAGE SIZE TOO SMALL: Must return at least one item');
  const rows = fetch(last, size + 1);
  const end = rows.length > size ? rows[size - 1] : undefined;
  return {
    data: rows.slice(0, size).map((row) => toGtv(present(row))),
    next_cursor: end ? Buffer.from(encodeGtv([end.rowid])).toString('base64') : null,
  };
}

function rowidIn(cursor: string): number | undefined {
  const stray = /[^A-Za-z0-9+/=]/.exec(cursor)?.[0].charCodeAt(0).toString(16);
  ensure(!stray, `System function 'byte_array.from_base64': Illegal base64 character ${stray}`);
  return withErrorContext(`System function 'rell.struct_ext(${Cursor.name}).from_bytes'`, () => {
    const value = asDappError(() => decodeGtv(Buffer.from(cursor, 'base64')));
    return Cursor.read(value, 'strict').before_rowid ?? undefined;
  });
}
