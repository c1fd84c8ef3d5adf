import { Cause, LatchkeyError } from '../../../shared/errors.ts';

export class ProposalError extends LatchkeyError {
  override name = 'ProposalError';
}

/** The window answers it by offering to go on offline. */
export class OutOfReachError extends LatchkeyError {
  override name = Cause.outOfReach;
}
