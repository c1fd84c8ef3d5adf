import { call } from '../api/call.ts';
import { FormDialog } from '../ui/dialog.tsx';
import type { ReadField } from '../ui/form.tsx';
import { Notice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { CurrentPassphraseField, currentPassphrase, NewSecretFields, newSecret } from '../ui/passphrase.tsx';

export function SetPassphraseDialog({ changing }: { changing: boolean }) {
  const { toast } = useOverlays();
  async function save(field: ReadField) {
    await call('vault.setPassphrase', { current: currentPassphrase(field), next: newSecret(field) });
    toast('The new passphrase is set.');
  }
  return (
    <FormDialog
      title={changing ? 'Change the passphrase' : 'Set a passphrase'}
      action="Set passphrase"
      onSubmit={save}
    >
      {changing && <CurrentPassphraseField label="Current passphrase" />}
      <div className="columns">
        <NewSecretFields label="New passphrase" autoFocus={!changing} />
      </div>
      <p className="small">If you forget it, only your recovery phrase or a backup gets you back in.</p>
    </FormDialog>
  );
}

export function RemovePassphraseDialog() {
  return (
    <FormDialog
      destructive
      title="Remove the passphrase?"
      action="Remove passphrase"
      onSubmit={(field) => call('vault.setPassphrase', { current: currentPassphrase(field), next: null })}
    >
      <Notice tone="caution">
        The wallet will never lock, and anyone who uses this computer as you can spend and see your keys.
      </Notice>
      <CurrentPassphraseField label="Current passphrase" />
    </FormDialog>
  );
}
