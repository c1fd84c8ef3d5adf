import type { ChainView } from '../../shared/contract/networks.ts';
import { call } from '../api/call.ts';
import { FormDialog } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';

/** For a chain that does not list accounts. */
export function AddAccountDialog({ chain }: { chain: ChainView }) {
  return (
    <FormDialog
      title="Add an account by its id"
      action="Add account"
      progress="Trying your keys…"
      onSubmit={(field) =>
        call('accounts.watch', { chainRid: chain.rid, who: field('who'), name: field('name') })
      }
    >
      <Field
        name="who"
        label="Account id"
        variant="code"
        hint="Copy it from the app. If the chain takes none of your keys for it, it shows as watch only."
        autoFocus
      />
      <Field name="name" label="Name" />
    </FormDialog>
  );
}
