import { type Failure, LatchkeyError } from '../../shared/errors.ts';

const DAMAGE = 'DamagedDatabaseError';

export class NewerDataError extends LatchkeyError {
  override name = 'NewerDataError';

  constructor(version: number) {
    super(
      `This data was written by a newer Latchkey (format ${version}). Update Latchkey to open it. Nothing was changed.`,
    );
  }
}

export class DamagedDatabaseError extends LatchkeyError {
  override name = DAMAGE;

  constructor(file: string) {
    super(
      `The wallet's database, ${file}, is damaged. Your keys are not in it. Start Latchkey again, and it offers to set the file aside and go on.`,
    );
  }
}

/** By its name, which is all that crosses from the worker. */
export function isDamage(error: unknown): boolean {
  return error instanceof Error && error.name === DAMAGE;
}

/** A failure of the store, carried over from its worker. */
export class StoreError extends LatchkeyError {
  constructor({ name, message }: Failure) {
    super(message);
    this.name = name;
  }
}

const DAMAGED = [11, 26];
const FULL = 13;
const READ_ONLY = 'cannot be written. Check the permissions of its folder';

/** By SQLite's primary result code. */
const CAUSES: Record<number, string> = {
  5: 'is in use by another program. Close that program and try again',
  8: READ_ONLY,
  10: 'could not be read or written. Check that the disk has room and works, and try again',
  [FULL]: 'cannot grow because the disk is full. Free some space and try again',
  14: READ_ONLY,
};

/** A snapshot also writes files without SQLite. */
function codeOf(error: unknown): number {
  if (!(error instanceof Error)) return 0;
  if ('code' in error && (error.code === 'ENOSPC' || error.code === 'EDQUOT')) return FULL;
  return 'errcode' in error ? Number(error.errcode) & 0xff : 0;
}

export function isDiskFull(error: unknown): boolean {
  return codeOf(error) === FULL;
}

export function explained(error: unknown, file: string): unknown {
  const code = codeOf(error);
  const cause = CAUSES[code];
  if (cause)
    return new StoreError({ name: 'DatabaseError', message: `The wallet's database, ${file}, ${cause}.` });
  // A stored value that does not parse is damage which SQLite cannot see.
  return DAMAGED.includes(code) || error instanceof SyntaxError ? new DamagedDatabaseError(file) : error;
}
