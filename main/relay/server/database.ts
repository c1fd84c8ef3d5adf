import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { DatabaseSync, SQLInputValue } from 'node:sqlite';
import type * as z from 'zod';
import { LatchkeyError } from '../../../shared/errors.ts';
import { memoize } from '../../async/memoize.ts';

const FORMAT_VERSION = 1;
const SQLITE_BUSY = 5;

export class RelayDataError extends LatchkeyError {
  override name = 'RelayDataError';
}

/** A relay's SQLite file, or its memory. It stays locked against other processes until it is closed. */
export class Database {
  readonly #sqlite: DatabaseSync;
  readonly #statement = memoize((sql: string) => this.#sqlite.prepare(sql));

  /** With `isReplayable`, a power cut may cost the last commits, which CometBFT then replays from its blocks. */
  constructor(file = ':memory:', { isReplayable = false } = {}) {
    // Not imported, so that the client loads on a Node that lacks it.
    const sqlite = process.getBuiltinModule('node:sqlite');
    if (!sqlite) {
      throw new RelayDataError(
        `A relay needs SQLite, which Node ${process.versions.node} lacks. Use Node 22.16 or later, or "latchkey relay start".`,
      );
    }
    let opened: DatabaseSync | undefined;
    try {
      mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
      opened = new sqlite.DatabaseSync(file);
      this.#sqlite = prepared(opened, file, isReplayable);
    } catch (cause) {
      opened?.close();
      throw cause instanceof LatchkeyError
        ? cause
        : new RelayDataError(explain(file, cause, isReplayable), { cause });
    }
  }

  define(schema: string): void {
    this.#sqlite.exec(schema);
  }

  run(sql: string, ...values: SQLInputValue[]): void {
    this.#statement(sql).run(...values);
  }

  /** Reads no further than it is asked to. */
  *each<Row>(shape: z.ZodType<Row>, sql: string, ...values: SQLInputValue[]): Generator<Row> {
    for (const row of this.#statement(sql).iterate(...values)) yield shape.parse(row);
  }

  get<Row>(shape: z.ZodType<Row>, sql: string, ...values: SQLInputValue[]): Row | undefined {
    const row = this.#statement(sql).get(...values);
    return row && shape.parse(row);
  }

  /** Keeps all that the work writes or, if it throws, nothing. Calls may nest. */
  atomically(work: () => void): void {
    this.#sqlite.exec('SAVEPOINT work');
    try {
      work();
      this.#sqlite.exec('RELEASE work');
    } catch (error) {
      if (this.#sqlite.isTransaction) this.#sqlite.exec('ROLLBACK TO work; RELEASE work');
      throw error;
    }
  }

  close(): void {
    this.#sqlite.close();
  }
}

function prepared(sqlite: DatabaseSync, file: string, isReplayable: boolean): DatabaseSync {
  sqlite.exec('PRAGMA locking_mode = EXCLUSIVE');
  if (Number(sqlite.prepare('PRAGMA user_version').get()?.user_version) > FORMAT_VERSION) {
    throw new RelayDataError(`A newer Latchkey wrote ${file}. Update Latchkey. Nothing was changed.`);
  }
  sqlite.exec(`
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = ${isReplayable ? 'NORMAL' : 'FULL'};
    PRAGMA secure_delete = ON;
    PRAGMA user_version = ${FORMAT_VERSION}`);
  return sqlite;
}

function explain(file: string, error: unknown, isReplayable: boolean): string {
  if (error instanceof Error && 'errcode' in error && error.errcode === SQLITE_BUSY) {
    return `The relay in ${dirname(file)} is running already. Stop it first.`;
  }
  const remedy = isReplayable ? ' If it is damaged, move it away: CometBFT rebuilds it from its blocks.' : '';
  return `The relay cannot open ${file} (${error instanceof Error ? error.message : error}).${remedy}`;
}
