import { InvalidHexError } from '../../../shared/bytes.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { AccountId, SignerId } from '../../../shared/ids.ts';
import type { Tokens } from '../../tokens/tokens.ts';
import { lookUpAccount, NoSuchAccountError } from '../accounts/lookup.ts';
import { quoted } from './table.ts';

const SCIENTIFIC = /^\d(?:[.,]\d{1,20})?E\+?\d{2,3}$/i;

/** What is wrong with one row. It does not end the reading of the others. */
export class RowError extends LatchkeyError {
  override name = 'RowError';
}

/** The one account that a cell stands for: by its id, a public key or an EVM address. */
export async function accountIn(
  cell: string,
  tokens: Tokens,
  held: ReadonlySet<SignerId>,
): Promise<AccountId> {
  if (cell === '') throw new RowError('The account id is missing.');
  if (SCIENTIFIC.test(cell)) {
    throw new RowError(
      `A spreadsheet has turned this id into the number ${cell}, and its digits are lost. Format the column as text, then paste the id in again.`,
    );
  }
  return lookUpAccount(cell.replace(/^'(?!.*'$)/, ''), tokens, held).catch((error) => {
    if (error instanceof InvalidHexError)
      throw new RowError(`${quoted(cell)} is not an account id. ${error.message}`);
    throw error instanceof NoSuchAccountError ? new RowError(error.message) : error;
  });
}

export function problemOf(error: unknown): string {
  if (error instanceof RowError) return error.message;
  throw error;
}
