import { FormDialog } from './dialog.tsx';
import { Field } from './field.tsx';

export function RenameDialog({ name, save }: { name: string; save: (name: string) => Promise<unknown> }) {
  return (
    <FormDialog title={`Rename ${name}`} action="Rename" onSubmit={(field) => save(field('name'))}>
      <Field
        name="name"
        label="Name"
        hint="Only you see it. It is not written to any chain."
        defaultValue={name}
        autoFocus
      />
    </FormDialog>
  );
}
