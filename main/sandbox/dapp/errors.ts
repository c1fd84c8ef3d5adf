import { toHex } from '../../../shared/bytes.ts';
import { LatchkeyError } from '../../../shared/errors.ts';

/** A dapp says no. Clients match on these messages, so they are worded as a real chain words them. */
export class DappError extends Error {
  override name = 'DappError';
}

/** Rell's `require`. */
export function ensure(condition: unknown, message = 'Requirement error'): asserts condition {
  if (!condition) throw new DappError(message);
}

export function fail(message: string): never {
  throw new DappError(message);
}

/** Runs the work, and says of its failure where it happened. */
export function withErrorContext<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof DappError ? new DappError(`${place}: ${error.message}`) : error;
  }
}

/** Bytes that cannot be read are the sender's fault, and not the node's. */
export function asDappError<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof LatchkeyError) fail(error.message);
    throw error;
  }
}

/** Indexes a list as Rell does, which fails beyond its ends. */
export function at<T>(list: readonly T[], index: number): T {
  const item = list[index];
  return item === undefined ? fail(`List index out of bounds: ${index} (size ${list.length})`) : item;
}

/** Bytes as Rell puts them into text. */
export function bytesToText(bytes: Uint8Array): string {
  return `0x${toHex(bytes).toLowerCase()}`;
}
