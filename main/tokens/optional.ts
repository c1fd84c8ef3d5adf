import { QueryNotFoundError } from '../postchain/errors.ts';

/** A chain has only the queries of the modules that it imports. */
export async function ifOffered<T, Absent>(query: Promise<T>, absent: Absent): Promise<T | Absent> {
  try {
    return await query;
  } catch (error) {
    if (error instanceof QueryNotFoundError) return absent;
    throw error;
  }
}
