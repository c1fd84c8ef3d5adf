import { LatchkeyError } from '../../../shared/errors.ts';

export class NetworkError extends LatchkeyError {
  override name = 'NetworkError';
}
