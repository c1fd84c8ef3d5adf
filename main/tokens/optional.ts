import { LatchkeyError } from '../../shared/errors.ts';
import { QueryNotFoundError } from '../postchain/errors.ts';

/** The chain is known to lack the query that this would take. */
export class MissingPartError extends LatchkeyError {
  override name = 'MissingPartError';
}

/** A chain has only the queries of the modules that it imports. */
export async function ifOffered<T, Absent>(query: Promise<T>, absent: Absent): Promise<T | Absent> {
  try {
    return await query;
  } catch (error) {
    if (error instanceof QueryNotFoundError || error instanceof MissingPartError) return absent;
    throw error;
  }
}
