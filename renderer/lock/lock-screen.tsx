import { useState } from 'react';
import type { StoreKind } from '../../shared/contract/vault.ts';
import { call } from '../api/call.ts';
import { WaitingNotice } from '../approvals/waiting.tsx';
import { Button } from '../ui/button.tsx';
import { SecretField } from '../ui/field.tsx';
import { Form } from '../ui/form.tsx';
import { onDemand } from '../ui/on-demand.tsx';
import { StandalonePage } from '../ui/standalone-page.tsx';

const RecoveryScreen = onDemand(async () => (await import('./recovery-screen.tsx')).RecoveryScreen);

const REINSTALL_NOTES: Record<StoreKind, string> = {
  keychain: 'Reinstalling cannot help: the keys stay sealed in the keychain.',
  file: 'Reinstalling cannot help: the keys stay sealed in their file.',
};

export function LockScreen({ store }: { store: StoreKind }) {
  const [forgot, setForgot] = useState(false);
  if (forgot) return <RecoveryScreen note={REINSTALL_NOTES[store]} onBack={() => setForgot(false)} />;
  return (
    <StandalonePage title="Latchkey is locked">
      <WaitingNotice />
      <Form action="Unlock" onSubmit={(field) => call('vault.unlock', { passphrase: field('passphrase') })}>
        <SecretField name="passphrase" label="Passphrase" autoFocus />
      </Form>
      <Button variant="quiet" onPress={() => setForgot(true)}>
        Forgot your passphrase?
      </Button>
    </StandalonePage>
  );
}
