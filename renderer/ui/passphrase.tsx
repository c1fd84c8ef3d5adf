import { LatchkeyError } from '../../shared/errors.ts';
import { MIN_PASSPHRASE_LENGTH } from '../../shared/keys.ts';
import { useHasPassphrase } from '../api/wallet.ts';
import { SecretField } from './field.tsx';
import type { ReadField } from './form.tsx';

/** A secret that is being chosen is typed twice, since a slip would lock its owner out. */
export function NewSecretFields({ label, autoFocus }: { label: string; autoFocus?: boolean }) {
  return (
    <>
      <SecretField
        name="secret"
        label={label}
        hint={`At least ${MIN_PASSPHRASE_LENGTH} characters.`}
        autoFocus={autoFocus}
      />
      <SecretField name="repeated" label="Type it again" />
    </>
  );
}

export function newSecret(field: ReadField): string {
  if (field('secret') !== field('repeated')) {
    throw new LatchkeyError('The two entries differ. Type the same in both.');
  }
  return field('secret');
}

/** Asks for the wallet's passphrase again, if it has one. */
export function CurrentPassphraseField({ label = 'Wallet passphrase' }: { label?: string }) {
  return useHasPassphrase() && <SecretField name="current" label={label} autoFocus />;
}

export function currentPassphrase(field: ReadField): string | null {
  return field('current') || null;
}
