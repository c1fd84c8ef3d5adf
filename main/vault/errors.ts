import { LatchkeyError } from '../../shared/errors.ts';

export class VaultLockedError extends LatchkeyError {
  override name = 'VaultLockedError';

  constructor() {
    super('The wallet is locked. Unlock it and try again.');
  }
}

export class WrongPassphraseError extends LatchkeyError {
  override name = 'WrongPassphraseError';

  constructor() {
    super('That is not the passphrase. Check Caps Lock and the keyboard layout, and try again.');
  }
}

export class MissingDataKeyError extends LatchkeyError {
  override name = 'MissingDataKeyError';

  constructor() {
    super(
      'The item that opens this wallet was not found among its secrets. Nothing was changed. Unlock the ' +
        'keychain, allow access and try again. If the item is gone, recover with your phrase or a backup.',
    );
  }
}

export class DamagedItemError extends LatchkeyError {
  override name = 'DamagedItemError';

  constructor(what: string) {
    super(
      `The stored item for ${what} is damaged and was left as it is. Your phrase or a backup can restore it.`,
    );
  }
}

export class NewerFormatError extends LatchkeyError {
  override name = 'NewerFormatError';

  constructor(what: string) {
    super(`${what} was written by a newer Latchkey, and was left untouched. Update Latchkey to open it.`);
  }
}

export class NotInVaultError extends LatchkeyError {
  override name = 'NotInVaultError';

  constructor(what: string) {
    super(`This wallet does not hold ${what}. Import it under Access → Keys, or restore a backup.`);
  }
}
