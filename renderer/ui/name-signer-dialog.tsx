import type { SignerId } from '../../shared/ids.ts';
import { call } from '../api/call.ts';
import { FormDialog } from './dialog.tsx';
import { Field } from './field.tsx';
import { PartyLabel } from './id.tsx';

export function NameSignerDialog({ signer }: { signer: { id: SignerId; name: string | null } }) {
  return (
    <FormDialog
      title="Whose key is this?"
      action="Save name"
      onSubmit={(field) => call('contacts.nameSigner', { id: signer.id, name: field('name') })}
    >
      <PartyLabel party={signer} />
      <Field
        name="name"
        label="Name"
        hint="Reviews will show this name for the key, so compare the key with its holder first."
        defaultValue={signer.name ?? ''}
        autoFocus
      />
    </FormDialog>
  );
}
