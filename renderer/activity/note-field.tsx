import { useEffect, useEffectEvent, useState } from 'react';
import type { Movement } from '../../shared/contract/activity.ts';
import { toFailure } from '../../shared/errors.ts';
import { call } from '../api/call.ts';
import { useApiQuery, useSetter } from '../api/hooks.ts';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';

/** Saved on Enter, when the field is left, and when its dialog closes in any way. */
export function NoteField({ movement: { txRid, opIndex, note } }: { movement: Movement }) {
  const [typed, setTyped] = useState(note ?? '');
  const { open } = useOverlays();
  const readers = useApiQuery('teams.list', {}).some(({ status }) => status === 'member')
    ? 'Your team sees it, if the transfer is to or from an account that you share.'
    : 'Only this wallet and its backups have it.';
  const store = (note: string) =>
    call('activity.setNote', { operation: { txRid, opIndex }, note }).then(() => note);
  const save = useSetter(store);
  const isSaved = typed === (save.result ?? (save.argument === undefined ? (note ?? '') : null));
  const keep = () => isSaved || save.run(typed);
  const keepAtClose = useEffectEvent(() => {
    if (!isSaved) store(typed).catch((error) => open(<UnsavedNoteDialog note={typed} error={error} />));
  });
  useEffect(() => () => keepAtClose(), []);
  return (
    <Field
      label="Note"
      placeholder="What was it for?"
      hint={isSaved && save.result !== undefined ? 'Saved.' : readers}
      error={save.failure?.message}
      maxLength={500}
      value={typed}
      onChange={setTyped}
      onBlur={keep}
      onKeyDown={(event) => (event.key === 'Enter' ? keep() : event.continuePropagation())}
    />
  );
}

function UnsavedNoteDialog({ note, error }: { note: string; error: unknown }) {
  return (
    <Dialog title="The note was not saved">
      <FailureNotice failure={toFailure(error)} />
      <Field isReadOnly label="Note" value={note} />
      <DoneActions label="Close" />
    </Dialog>
  );
}
