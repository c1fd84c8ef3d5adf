import { useState } from 'react';
import type { Movement } from '../../shared/contract/activity.ts';
import { call } from '../api/call.ts';
import { useSetter } from '../api/hooks.ts';
import { Field } from '../ui/field.tsx';

/** Saved on Enter, and when the field is left. */
export function NoteField({ movement: { txRid, opIndex, note } }: { movement: Movement }) {
  const [typed, setTyped] = useState(note ?? '');
  const save = useSetter((note: string) =>
    call('activity.setNote', { operation: { txRid, opIndex }, note }).then(() => note),
  );
  const isSaved = typed === (save.result ?? (save.argument === undefined ? (note ?? '') : null));
  const keep = () => isSaved || save.run(typed);
  return (
    <Field
      label="Note"
      placeholder="What was it for?"
      hint={isSaved && save.result !== undefined ? 'Saved.' : 'Only this wallet and its backups have it.'}
      error={save.failure?.message}
      maxLength={500}
      value={typed}
      onChange={setTyped}
      onBlur={keep}
      onKeyDown={(event) => (event.key === 'Enter' ? keep() : event.continuePropagation())}
    />
  );
}
