import { useState } from 'react';
import { call } from '../api/call.ts';
import { BackupFields, backupOf } from '../backup/backup.tsx';
import { Bip39PassphraseFields, bip39PassphraseOf, PhraseField, useCauses } from '../keys/phrase-fields.tsx';
import { optionsOf, SegmentedControl } from '../ui/choice.tsx';
import { Form, type ReadField } from '../ui/form.tsx';
import { NewSecretFields, newSecret } from '../ui/passphrase.tsx';
import { StandalonePage } from '../ui/standalone-page.tsx';

const RECOVERY_METHODS = optionsOf(['phrase', 'With my phrase'], ['backup', 'With a backup']);

export function RecoveryScreen({ note, onBack }: { note: string; onBack: () => void }) {
  const [kind, setKind] = useState<'phrase' | 'backup'>('phrase');
  const { causes, noteCause } = useCauses();
  const recover = (field: ReadField) =>
    call('vault.recover', {
      proof:
        kind === 'phrase'
          ? { kind, phrase: field('phrase'), bip39Passphrase: bip39PassphraseOf(field) }
          : { kind, ...backupOf(field) },
      passphrase: newSecret(field),
    }).catch(noteCause);
  return (
    <StandalonePage
      title="Set a new passphrase"
      lead={`${note} Keys that your phrase or backup lacks are kept until you remember the old passphrase.`}
      onBack={onBack}
    >
      <SegmentedControl
        hideLabel
        label="How to recover"
        options={RECOVERY_METHODS}
        chosen={kind}
        onChange={setKind}
      />
      <Form key={kind} action="Recover the wallet" onSubmit={recover}>
        {kind === 'phrase' ? (
          <>
            <PhraseField />
            <Bip39PassphraseFields causes={causes} />
          </>
        ) : (
          <BackupFields />
        )}
        <div className="columns">
          <NewSecretFields label="New passphrase" />
        </div>
      </Form>
    </StandalonePage>
  );
}
