import { LatchkeyError } from '../../shared/errors.ts';
import type { Transaction } from '../postchain/transaction.ts';
import { signerListsIn } from '../tokens/authorisations.ts';

/** Each costs main a calculation on the curve, and may cost the chain a query. */
const MAX_SIGNERS = 200;

export class TooManySignersError extends LatchkeyError {
  override name = 'TooManySignersError';

  constructor(count: number) {
    super(`A transaction may have at most ${MAX_SIGNERS} signers, and this one has ${count}.`);
  }
}

/** The limit holds for the transaction's keys, and for each list of signers in its operations. */
export function checkSignerCount({ signers, signatures, operations }: Transaction): void {
  const tooLong = [signers, signatures, ...operations.flatMap(signerListsIn)].find(
    ({ length }) => length > MAX_SIGNERS,
  );
  if (tooLong) throw new TooManySignersError(tooLong.length);
}
