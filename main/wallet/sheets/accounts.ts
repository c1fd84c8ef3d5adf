import { InvalidHexError } from '../../../shared/bytes.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { AccountId, type SignerId } from '../../../shared/ids.ts';
import { inSlices } from '../../async/in-slices.ts';
import type { Tokens } from '../../tokens/tokens.ts';
import { ownSecretsAmong } from '../../vault/own-secrets.ts';
import { lookUpAccount, NoSuchAccountError } from '../accounts/lookup.ts';
import { quoted, type Table } from './table.ts';

const SCIENTIFIC = /^\d(?:[.,]\d{1,20})?E\+?\d{2,3}$/i;
const PLAIN_ID = /^(?:0x)?([\da-f]{64})$/i;
/** With fewer, checking them together saves nothing. */
const MANY_IDS = 100;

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

/** `accountIn` for the cells of these tables, whose plain ids are checked together beforehand. */
export async function accountReader(tables: Table[], tokens: Tokens, held: ReadonlySet<SignerId>) {
  const idIn = (cell: string) => PLAIN_ID.exec(cell)?.[1];
  const found = await inSlices(
    tables.flatMap(({ rows }) => rows),
    (rows) => rows.flatMap(({ cells }) => cells.flatMap((cell) => idIn(cell) ?? [])),
  );
  const harmless = new Set(found.length < MANY_IDS ? [] : found);
  for (const secret of await ownSecretsAmong([...harmless], held)) harmless.delete(secret);
  return async (cell: string) => {
    const id = idIn(cell);
    return id && harmless.has(id) ? AccountId.parse(id) : accountIn(cell, tokens, held);
  };
}

export function problemOf(error: unknown): string {
  if (error instanceof RowError) return error.message;
  throw error;
}
