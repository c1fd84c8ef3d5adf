import type { DatabaseSync, SQLInputValue, SQLOutputValue, StatementSync } from 'node:sqlite';
import { memoize } from '../async/memoize.ts';

type Parameters = object;

/**
 * Statements with named parameters (`:name`), and rows in the wallet's own types. A column's declared
 * type says how it is read: `JSON TEXT`, `AMOUNT TEXT` (amounts, which SQL would round) or `BOOLEAN`.
 * No such name may hold "INT", or SQLite turns the column's values into numbers.
 */
export class Database {
  readonly sqlite: DatabaseSync;
  readonly #prepare = memoize((sql: string) => prepare(this.sqlite, sql));

  constructor(sqlite: DatabaseSync) {
    this.sqlite = sqlite;
  }

  /** Gives the number of rows changed. */
  run(sql: string, parameters: Parameters = {}): number {
    const { statement, names } = this.#prepare(sql);
    return Number(statement.run(bind(names, parameters)).changes);
  }

  all<Row>(sql: string, parameters: Parameters = {}): Row[] {
    const { statement, names, readers } = this.#prepare(sql);
    const rows: Record<string, unknown>[] = statement.all(bind(names, parameters));
    for (const row of rows) {
      for (const [column, read] of readers) if (row[column] !== null) row[column] = read(String(row[column]));
    }
    // The schema is ours, so this is where its rows get their types.
    return rows as Row[];
  }

  get<Row>(sql: string, parameters: Parameters = {}): Row | undefined {
    return this.all<Row>(sql, parameters)[0];
  }

  /** The values of a query's one column, numbers or text. A long list comes much quicker this way than as rows. */
  column<Value extends number | string>(sql: string, parameters: Parameters = {}): Value[] {
    const list = `WITH found (value) AS (${sql}) SELECT json_group_array(value) AS list FROM found`;
    return JSON.parse(this.get<{ list: string }>(list, parameters)?.list ?? '[]');
  }

  transaction<Result>(work: () => Result): Result {
    this.sqlite.exec('BEGIN');
    try {
      const result = work();
      this.sqlite.exec('COMMIT');
      return result;
    } finally {
      if (this.sqlite.isTransaction) this.sqlite.exec('ROLLBACK');
    }
  }
}

function prepare(sqlite: DatabaseSync, sql: string): Prepared {
  const statement = sqlite.prepare(sql);
  return {
    statement,
    names: [...new Set(sql.match(/(?<=[\s(,]:)[a-zA-Z]+/g))],
    readers: statement.columns().flatMap(({ name, type }) => {
      const read = READERS[type ?? ''];
      return read ? [[name, read]] : [];
    }),
  };
}

interface Prepared {
  statement: StatementSync;
  names: string[];
  readers: [column: string, read: (stored: string) => unknown][];
}

const READERS: Record<string, (stored: string) => unknown> = {
  'JSON TEXT': (stored) =>
    stored.includes('"$bigint"') ? withBigInts(JSON.parse(stored)) : JSON.parse(stored),
  'AMOUNT TEXT': BigInt,
  BOOLEAN: (stored) => stored === '1',
};

/** In place. A reviver would take several times as long as the parsing. */
function withBigInts(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if ('$bigint' in value && typeof value.$bigint === 'string') return BigInt(value.$bigint);
  for (const [key, item] of Object.entries(value)) {
    if (typeof item === 'object') Reflect.set(value, key, withBigInts(item));
  }
  return value;
}

function bind(names: string[], parameters: Parameters): Record<string, SQLInputValue> {
  return Object.fromEntries(names.map((name) => [name, toStored(Reflect.get(parameters, name))]));
}

function toStored(value: unknown): SQLOutputValue {
  if (value === null || typeof value === 'string' || typeof value === 'number') return value;
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (typeof value === 'boolean') return Number(value);
  if (typeof value === 'bigint') return String(value);
  return JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? { $bigint: String(item) } : item));
}
