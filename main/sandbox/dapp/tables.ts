import type { DatabaseSync, SQLInputValue, SQLOutputValue, StatementSync } from 'node:sqlite';
import { decodeGtv } from '../../postchain/gtv/decode.ts';
import { encodeGtv } from '../../postchain/gtv/encode.ts';
import { type Gtv, type GtvInput, toGtv } from '../../postchain/gtv/value.ts';
import { bytesToText, fail } from './errors.ts';
import { type Fields, readFields, type Values } from './records.ts';
import { rowid } from './types.ts';

const MAX_CACHED_STATEMENTS = 500;

/** SQLite holds these types as they are, and any other as encoded GTV. */
const COLUMN_TYPES: Record<string, string> = {
  byte_array: 'BLOB',
  text: 'TEXT',
  integer: 'INTEGER',
  rowid: 'INTEGER',
  boolean: 'INTEGER',
};

export interface Entity<F extends Fields = Fields> {
  mount: string;
  attributes: F;
  keys?: string[][];
  indexes?: string[][];
  /** The node's own tables take no numbers from the one sequence of row ids that a dapp's entities share. */
  isSystem?: boolean;
}

export type Row<E extends Entity> = Values<E['attributes']> & { rowid: number };

/** For each column: a value, a list of values, or bounds (both exclusive). Null or absent matches any row. */
export type Where<E extends Entity> = {
  [Name in keyof Row<E>]?: Row<E>[Name] | Row<E>[Name][] | Bounds | null;
};
type Bounds = { above?: number | undefined; below?: number | undefined };
type Columns = Record<string, GtvInput | undefined>;
/** `beyond` bounds the row ids, for a page that goes on where another ended. */
type Order = { newestFirst?: boolean; limit?: number; beyond?: Bounds };

/** Entities in SQLite. Where PostgreSQL would refuse a write, so does this, in its words. */
export class Tables {
  readonly #database: DatabaseSync;
  readonly #chainIid: number;
  readonly #statements = new Map<string, StatementSync>();

  constructor(database: DatabaseSync, chainIid: number) {
    this.#database = database;
    this.#chainIid = chainIid;
  }

  /** Makes what is missing, so that a chain can gain a module. */
  install(entities: Entity[]): void {
    this.#database.exec('CREATE TABLE IF NOT EXISTS rowid_gen AS SELECT 0 AS last');
    for (const { mount, attributes, keys = [], indexes = [] } of entities) {
      const columns = Object.entries(attributes).map(([n, t]) => `"${n}" ${COLUMN_TYPES[t.name] ?? 'BLOB'}`);
      this.#database.exec(`CREATE TABLE IF NOT EXISTS "${mount}" (rowid INTEGER PRIMARY KEY, ${columns})`);
      for (const index of [...keys, ...indexes]) {
        const kind = keys.includes(index) ? 'UNIQUE INDEX' : 'INDEX';
        this.#database.exec(
          `CREATE ${kind} IF NOT EXISTS "${mount}:${index}" ON "${mount}" (${quoted(index)})`,
        );
      }
    }
  }

  /** By rising row id, unless told otherwise. */
  all<E extends Entity>(entity: E, where?: Where<E>, order?: Order): Row<E>[];
  all(entity: Entity, where: Columns = {}, { newestFirst = false, limit = -1, beyond = {} }: Order = {}) {
    const [condition, values] = conditionOf(entity, [...Object.entries(where), ['rowid', beyond]]);
    // With a bare `LIMIT ?`, SQLite would compile the statement anew each time that it runs.
    const sql = `SELECT * FROM "${entity.mount}" ${condition} ORDER BY rowid ${newestFirst ? 'DESC' : ''} LIMIT +?`;
    const fields = { ...entity.attributes, rowid };
    return this.#run(sql, [...values, limit]).map((row) =>
      readFields(fields, (name) => loaded(entity, name, row[name]), 'lenient', 'column: '),
    );
  }

  find<E extends Entity>(entity: E, where: Where<E>): Row<E> | undefined {
    return this.all(entity, where, { limit: 1 })[0];
  }

  get<E extends Entity>(entity: E, where: Where<E>): Row<E> {
    return this.find(entity, where) ?? fail('No records found');
  }

  create<E extends Entity>(entity: E, values: Values<E['attributes']>): Row<E>;
  create(entity: Entity, values: Columns) {
    entity.keys?.forEach((key, number) => {
      if (this.find(entity, Object.fromEntries(key.map((name) => [name, values[name]]))))
        this.#refuseDuplicate(entity, number, key, values);
    });
    const [next] = entity.isSystem
      ? []
      : this.#run('UPDATE rowid_gen SET last = last + 1 RETURNING last', []);
    const names = Object.keys(entity.attributes);
    const [made] = this.#run(
      `INSERT INTO "${entity.mount}" (rowid, ${quoted(names)}) VALUES (?, ${slots(names)}) RETURNING rowid`,
      [next?.last ?? null, ...names.map((name) => stored(entity, name, values[name]))],
    );
    return { ...values, rowid: Number(made?.rowid) };
  }

  /** Changes the row in hand too. */
  update<E extends Entity>(entity: E, row: Row<E>, changes: Partial<Values<E['attributes']>>): void;
  update(entity: Entity, row: { rowid: number }, changes: Columns): void {
    const names = Object.keys(changes);
    this.#run(`UPDATE "${entity.mount}" SET (${quoted(names)}) = (${slots(names)}) WHERE rowid = ?`, [
      ...names.map((name) => stored(entity, name, changes[name])),
      row.rowid,
    ]);
    Object.assign(row, changes);
  }

  delete<E extends Entity>(entity: E, where: Where<E>): void;
  delete(entity: Entity, where: Columns): void {
    const [condition, values] = conditionOf(entity, Object.entries(where));
    this.#run(`DELETE FROM "${entity.mount}" ${condition}`, values);
  }

  #refuseDuplicate(entity: Entity, number: number, key: string[], values: Columns): never {
    const literal = (value: unknown) =>
      value instanceof Uint8Array ? `\\${bytesToText(value).slice(1)}` : value;
    return fail(
      'SQL Error: ERROR: duplicate key value violates unique constraint ' +
        `"K_c${this.#chainIid}.${entity.mount}_${number}"\n` +
        `  Detail: Key (${key.join(', ')})=(${key.map((name) => literal(values[name])).join(', ')}) already exists.`,
    );
  }

  #run(sql: string, values: SQLInputValue[]) {
    const position = values.findIndex((value) => typeof value === 'string' && value.includes('\0')) + 1;
    if (position > 0) {
      fail(
        'SQL Error: ERROR: invalid byte sequence for encoding "UTF8": 0x00\n' +
          `  Where: unnamed portal parameter $${position}`,
      );
    }
    if (this.#statements.size > MAX_CACHED_STATEMENTS) this.#statements.clear();
    const statement = this.#statements.get(sql) ?? this.#database.prepare(sql);
    this.#statements.set(sql, statement);
    return statement.all(...values);
  }
}

const quoted = (names: string[]) => names.map((name) => `"${name}"`).join();
const slots = (items: readonly unknown[]) => items.map(() => '?').join();

function conditionOf(
  entity: Entity,
  where: [string, Columns[string] | Bounds][],
): [sql: string, values: SQLInputValue[]] {
  const tests: string[] = [];
  const values: SQLInputValue[] = [];
  const add = (name: string, test: string, operands: readonly GtvInput[]) => {
    tests.push(`"${name}" ${test} (${slots(operands)})`);
    for (const operand of operands) values.push(stored(entity, name, operand));
  };
  for (const [name, wanted] of where) {
    if (wanted === null || wanted === undefined) continue;
    if (Array.isArray(wanted)) add(name, 'IN', wanted);
    else if (typeof wanted !== 'object' || wanted instanceof Uint8Array) add(name, '=', [wanted]);
    else {
      if ('above' in wanted && wanted.above !== undefined) add(name, '>', [wanted.above]);
      if ('below' in wanted && wanted.below !== undefined) add(name, '<', [wanted.below]);
    }
  }
  return [tests.length > 0 ? `WHERE ${tests.join(' AND ')}` : '', values];
}

function isEncoded(entity: Entity, name: string): boolean {
  return !((entity.attributes[name] ?? rowid).name in COLUMN_TYPES);
}

function stored(entity: Entity, name: string, input: GtvInput = null): SQLInputValue {
  const value = toGtv(input);
  const isPlain = typeof value === 'string' || typeof value === 'number' || value instanceof Uint8Array;
  return isPlain && !isEncoded(entity, name) ? value : encodeGtv(value);
}

function loaded(entity: Entity, name: string, value: SQLOutputValue = null): Gtv {
  return value instanceof Uint8Array && isEncoded(entity, name) ? decodeGtv(value) : value;
}
