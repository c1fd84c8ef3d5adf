import { Archive } from 'lucide-react';
import { pluralize } from '../../shared/plural.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { useHasPassphrase } from '../api/wallet.ts';
import { Button } from '../ui/button.tsx';
import { Dialog, StepDialog } from '../ui/dialog.tsx';
import { SecretField } from '../ui/field.tsx';
import { FileField, pickedFile } from '../ui/file-field.tsx';
import { Form, type ReadField } from '../ui/form.tsx';
import { Notice } from '../ui/notice.tsx';
import { useClose, useOverlays, useToastSaved } from '../ui/overlays.tsx';
import { IconBadge, Row, Section } from '../ui/page.tsx';
import { CurrentPassphraseField, currentPassphrase, NewSecretFields, newSecret } from '../ui/passphrase.tsx';

export function BackupSection() {
  const { open } = useOverlays();
  return (
    <Section title="Backup">
      <Row
        icon={<IconBadge icon={Archive} />}
        title="One encrypted file"
        detail="It restores every key, name and contact on any computer, and replaces nothing."
      >
        <Button onPress={() => open(<StepDialog title="Restore a backup" step={RestoreForm} />)}>
          Restore
        </Button>
        <Button onPress={() => open(<SaveBackupDialog />)}>Save a backup</Button>
      </Row>
    </Section>
  );
}

export function SaveBackupDialog() {
  const toastSaved = useToastSaved();
  const close = useClose();
  const hasPassphrase = useHasPassphrase();
  const { sealedKeys, damagedItems } = useApiQuery('keys.list', {});
  async function save(field: ReadField) {
    const saved = await call('backup.save', {
      password: newSecret(field),
      passphrase: currentPassphrase(field),
    });
    if (!saved) return;
    toastSaved(saved);
    close?.();
  }
  return (
    <Dialog title="Save a backup">
      <Form action="Save…" onSubmit={save}>
        <p className="muted">
          One encrypted file with every key, name, contact and network. Only its password opens it, and a lost
          password cannot be reset.
        </p>
        <p className="small">
          It does not hold the sandbox’s practice accounts and tokens, the records on this computer’s own
          relay, or relay receipts. Save the last two as files under Relays.
        </p>
        {sealedKeys + damagedItems > 0 && (
          <Notice tone="caution">
            What is sealed or damaged will not be in this backup. Keep your older ones.
          </Notice>
        )}
        <CurrentPassphraseField />
        <div className="columns">
          <NewSecretFields label="Backup password" autoFocus={!hasPassphrase} />
        </div>
      </Form>
    </Dialog>
  );
}

export function BackupFields() {
  return (
    <>
      <FileField kind="backup" />
      <SecretField name="password" label="Backup password" />
    </>
  );
}

export function backupOf(field: ReadField) {
  return { file: pickedFile(field), password: field('password') };
}

export function RestoreForm({ onDone }: { onDone: () => void }) {
  const { toast } = useOverlays();
  async function restore(field: ReadField) {
    const { keys } = await call('backup.restore', backupOf(field));
    toast(`Restored the backup, with ${pluralize(keys, 'new key')}.`);
    onDone();
  }
  return (
    <Form action="Restore" progress="Opening the backup…" onSubmit={restore}>
      <BackupFields />
    </Form>
  );
}
