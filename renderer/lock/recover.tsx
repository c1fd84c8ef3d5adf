import { useState } from 'react';
import { call } from '../api/call.ts';
import { BackupFields, backupOf } from '../keys/backup.tsx';
import { PhraseField } from '../keys/import-form.tsx';
import { optionsOf, Segments } from '../ui/choice.tsx';
import { type Fields, Form } from '../ui/form.tsx';
import { Gate } from '../ui/gate.tsx';
import { NewSecretFields, newSecret } from '../ui/passphrase.tsx';

const PROOFS = optionsOf(['phrase', 'With my phrase'], ['backup', 'With a backup']);

export function Recover({ note, onBack }: { note: string; onBack: () => void }) {
  const [kind, setKind] = useState<'phrase' | 'backup'>('phrase');
  const recover = (field: Fields) =>
    call('vault.recover', {
      proof: kind === 'phrase' ? { kind, phrase: field('phrase') } : { kind, ...backupOf(field) },
      passphrase: newSecret(field),
    });
  return (
    <Gate
      title="Set a new passphrase"
      lead={`${note} Keys that your phrase or backup lacks are kept until you remember the old passphrase.`}
      onBack={onBack}
    >
      <Segments hideLabel label="How to recover" options={PROOFS} chosen={kind} onChange={setKind} />
      <Form key={kind} action="Recover the wallet" onSubmit={recover}>
        {kind === 'phrase' ? <PhraseField /> : <BackupFields />}
        <div className="columns">
          <NewSecretFields label="New passphrase" />
        </div>
      </Form>
    </Gate>
  );
}
