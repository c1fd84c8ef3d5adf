import { type Failure, LatchkeyError, toFailure } from '../../shared/errors.ts';

export class NewerDataError extends LatchkeyError {
  override name = 'NewerDataError';

  constructor(version: number) {
    super(
      `This data was written by a newer Latchkey (format ${version}). Update Latchkey to open it. Nothing was changed.`,
    );
  }
}

/** A failure of the store, carried over from its worker. */
export class StoreError extends LatchkeyError {
  constructor({ name, message }: Failure) {
    super(message);
    this.name = name;
  }
}

const DAMAGED =
  'is damaged. Your keys are not in it: move it aside and start Latchkey again, and accounts and history are read anew';
const READ_ONLY = 'cannot be written. Check the permissions of its folder';

/** By SQLite's primary result code. */
const CAUSES: Record<number, string> = {
  5: 'is in use by another program. Close that program and try again',
  8: READ_ONLY,
  10: 'could not be read or written. Check the disk',
  11: DAMAGED,
  13: 'cannot grow because the disk is full. Free some space and try again',
  14: READ_ONLY,
  26: DAMAGED,
};

export function storeFailure(error: unknown, file: string): Failure {
  const code = error instanceof Error && 'errcode' in error ? Number(error.errcode) & 0xff : 0;
  const cause = CAUSES[code];
  return cause
    ? { name: 'DatabaseError', message: `The wallet's database, ${file}, ${cause}.` }
    : toFailure(error);
}
