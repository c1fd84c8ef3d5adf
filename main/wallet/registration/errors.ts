import { LatchkeyError } from '../../../shared/errors.ts';

export class RegistrationError extends LatchkeyError {
  override name = 'RegistrationError';
}

export class NotOfferedError extends RegistrationError {
  constructor() {
    super(
      'This chain does not open accounts in that way. Choose another, or ask its operator for an account.',
    );
  }
}

export class NoDepositError extends RegistrationError {
  constructor() {
    super('No deposit that qualifies has arrived for this account yet. Send it first.');
  }
}
