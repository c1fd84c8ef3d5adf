import type { StoreKind } from '../../shared/contract/vault.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { Form } from '../ui/form.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { NewSecretFields, newSecret } from '../ui/passphrase.tsx';
import { StandalonePage } from '../ui/standalone-page.tsx';

const LEADS: Record<StoreKind, string> = {
  keychain:
    'With one, Latchkey locks when you step away. Without, anyone who uses this computer as you can spend. You can set it later.',
  file: 'Your keys will be kept in a file, and the passphrase is all that protects it.',
};

export function PassphraseStep({ store, onBack }: { store: StoreKind; onBack: () => void }) {
  const skip = useAction(() => call('vault.create', { passphrase: null }));
  const optional = store === 'keychain';
  return (
    <StandalonePage
      title={optional ? 'Add a passphrase?' : 'Choose a passphrase'}
      lead={LEADS[store]}
      onBack={onBack}
    >
      <Form
        action="Set passphrase"
        onSubmit={(field) => call('vault.create', { passphrase: newSecret(field) })}
        otherActions={
          optional && (
            <Button isPending={skip.pending} onPress={() => skip.run()}>
              Skip for now
            </Button>
          )
        }
      >
        <NewSecretFields label="Passphrase" autoFocus />
        <FailureNotice failure={skip.failure} />
      </Form>
    </StandalonePage>
  );
}
