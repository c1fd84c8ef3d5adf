import { useState } from 'react';
import { Cause, LatchkeyError, toFailure } from '../../shared/errors.ts';
import { Checkbox, optionsOf, SegmentedControl } from '../ui/choice.tsx';
import { Field, SecretField } from '../ui/field.tsx';
import type { ReadField } from '../ui/form.tsx';

const ANSWERS = optionsOf(['yes', 'Yes, I will enter it'], ['no', 'No, use the words alone']);

/** The failures that a form has met. Some are questions, for which it then shows a field. */
export function useCauses() {
  const [causes, setCauses] = useState<ReadonlySet<string>>(new Set());
  function noteCause(error: unknown): never {
    setCauses((before) => new Set(before).add(toFailure(error).name));
    throw error;
  }
  return { causes, noteCause };
}

export function PhraseField() {
  return <Field name="phrase" label="Recovery phrase" rows={3} placeholder="12 to 24 words" />;
}

export function Bip39PassphraseFields({ causes }: { causes: ReadonlySet<string> }) {
  const [answer, setAnswer] = useState<'yes' | 'no' | null>(null);
  return (
    <>
      {causes.has(Cause.possiblePassphrase) ? (
        <SegmentedControl
          label="Is there a BIP-39 passphrase?"
          options={ANSWERS}
          chosen={answer}
          onChange={setAnswer}
        />
      ) : (
        <Checkbox isSelected={answer === 'yes'} onChange={(has) => setAnswer(has ? 'yes' : null)}>
          The words go with a BIP-39 passphrase, or “25th word”
        </Checkbox>
      )}
      <input type="hidden" name="hasBip39Passphrase" value={answer ?? ''} />
      {answer === 'yes' && (
        <SecretField
          name="bip39Passphrase"
          label="BIP-39 passphrase"
          hint="Capitals and spaces count. A slip opens another, empty wallet. It is not your MetaMask password."
        />
      )}
    </>
  );
}

export function bip39PassphraseOf(field: ReadField): string | undefined {
  const answer = field('hasBip39Passphrase');
  if (answer !== 'yes') return answer === 'no' ? '' : undefined;
  if (!field('bip39Passphrase')) throw new LatchkeyError('Enter the BIP-39 passphrase.');
  return field('bip39Passphrase');
}
