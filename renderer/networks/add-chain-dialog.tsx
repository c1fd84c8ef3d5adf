import { call } from '../api/call.ts';
import { FormDialog } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';

export function AddChainDialog({ onAdded }: { onAdded?: () => void }) {
  return (
    <FormDialog
      title="Add a chain"
      action="Add chain"
      progress="Asking the node…"
      onSubmit={(field) =>
        call('networks.addChain', { url: field('url'), chain: field('chain'), name: field('name') }).then(
          onAdded,
        )
      }
    >
      <Field
        name="url"
        label="Node URL"
        placeholder="http://localhost:7740"
        hint="The node learns which accounts you look up, and you rely on what it answers."
        autoFocus
      />
      <Field
        name="chain"
        label="Chain"
        variant="code"
        hint="Its RID (the chain’s id, of 64 characters), or its number on the node. Empty means number 0."
      />
      <Field name="name" label="Name" />
    </FormDialog>
  );
}
