import { useState } from 'react';
import { LatchkeyError } from '../../shared/errors.ts';
import type { KeyScheme, PhraseId } from '../../shared/keys.ts';
import { call } from '../api/call.ts';
import { optionsOf, SegmentedControl } from '../ui/choice.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';
import type { ReadField } from '../ui/form.tsx';

const SCHEMES = optionsOf<KeyScheme>(
  ['chromia', 'Chromia key'],
  ['evm', 'MetaMask’s path'],
  ['ledger', 'Ledger Live’s path'],
);

/** For a key that was removed, or that lies beyond where a scan stops. */
export function NumberedKeyDialog({ phraseId }: { phraseId: PhraseId }) {
  const [kind, setKind] = useState<KeyScheme>('chromia');
  async function derive(field: ReadField) {
    const typed = field('number').trim();
    if (!/^\d{1,10}$/.test(typed)) throw new LatchkeyError('Enter a whole number, such as 0 or 25.');
    await call('keys.derive', { phraseId, kind, index: Number(typed) });
  }
  return (
    <FormDialog title="Add a key by its number" action="Add key" onSubmit={derive}>
      <Field
        name="number"
        label="Number"
        hint="The number that counts up in its path. The first key has 0."
        autoFocus
      />
      <SegmentedControl label="Kind" options={SCHEMES} chosen={kind} onChange={setKind} />
    </FormDialog>
  );
}
