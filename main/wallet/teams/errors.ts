import { LatchkeyError } from '../../../shared/errors.ts';

export class TeamError extends LatchkeyError {
  override name = 'TeamError';
}

/** No later look can make it good. */
export class InvalidMessageError extends LatchkeyError {
  override name = 'InvalidMessageError';
}
