import { Cause, LatchkeyError } from '../../../shared/errors.ts';

export class InvalidProofError extends LatchkeyError {
  override name: string = Cause.invalidProof;

  constructor(fault: string, options?: ErrorOptions) {
    super(`The proof does not hold: ${fault}.`, options);
  }
}

/** There is nothing to prove yet. The same request may succeed later. */
export class NotProvableYetError extends LatchkeyError {
  override name = 'NotProvableYetError';
}
