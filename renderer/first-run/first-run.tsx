import { ArchiveRestore, Eye, Import, Plug, Wallet } from 'lucide-react';
import { useState } from 'react';
import type { NetworkKind } from '../../shared/contract/networks.ts';
import type { StoreKind } from '../../shared/contract/vault.ts';
import { RestoreForm } from '../backup/backup.tsx';
import { useOpenPracticeAccount } from '../home/practice.ts';
import { WatchForm } from '../home/watch-form.tsx';
import { BrowserWalletForm } from '../keys/browser-wallet.tsx';
import { describeFound } from '../keys/found.tsx';
import { ImportForm } from '../keys/import-form.tsx';
import { NetworkPicker } from '../networks/network-picker.tsx';
import { NewPhrase } from '../phrase/new-phrase.tsx';
import { Button, Tile } from '../ui/button.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { QueryBoundary } from '../ui/query-boundary.tsx';
import { StandalonePage } from '../ui/standalone-page.tsx';
import { PassphraseStep } from './passphrase-step.tsx';

type SetupMethod = 'create' | 'import' | 'browser' | 'restore' | 'watch';

interface Props {
  store: StoreKind;
  /** Whether the vault exists. Until it does, each way in begins with the choice of a passphrase. */
  created: boolean;
  onDone: () => void;
}

export function FirstRun({ store, created, onDone }: Props) {
  const [method, setMethod] = useState<SetupMethod>();
  const [isSecondStep, setSecondStep] = useState(false);
  const { toast } = useOverlays();
  const back = () => setMethod(undefined);
  const next = () => setSecondStep(true);

  if (!method) return <Welcome store={store} onChoose={setMethod} />;
  if (!created) return <PassphraseStep store={store} onBack={back} />;
  if (isSecondStep && method !== 'watch') return <ChooseNetwork onChosen={onDone} onSkip={onDone} />;
  switch (method) {
    case 'create':
      return (
        <StandalonePage title="Your recovery phrase" onBack={back}>
          <NewPhrase onDone={next} />
        </StandalonePage>
      );
    case 'import':
      return (
        <StandalonePage title="Import your keys" lead="They stay on this computer." onBack={back}>
          <ImportForm
            onFound={(found) => {
              toast(describeFound(found));
              next();
            }}
          />
        </StandalonePage>
      );
    case 'browser':
      return (
        <StandalonePage title="Connect a browser wallet" onBack={back}>
          <BrowserWalletForm onDone={next} />
        </StandalonePage>
      );
    case 'restore':
      return (
        <StandalonePage
          title="Restore a backup"
          lead="It brings back keys, names, contacts and networks."
          onBack={back}
        >
          <RestoreForm onDone={onDone} />
        </StandalonePage>
      );
    case 'watch':
      if (!isSecondStep) return <ChooseNetwork onChosen={next} onSkip={onDone} onBack={back} />;
      return (
        <StandalonePage
          title="Watch an account"
          lead="See its balances and history. To send from it, you pass a file to whoever has its key."
          onBack={() => setSecondStep(false)}
        >
          <QueryBoundary>
            <WatchForm onDone={onDone} />
          </QueryBoundary>
        </StandalonePage>
      );
  }
}

function Welcome({ store, onChoose }: { store: StoreKind; onChoose: (method: SetupMethod) => void }) {
  return (
    <StandalonePage
      title="Welcome to Latchkey"
      lead="A wallet for Chromia in which you always know what a key can do and what a signature will do."
    >
      <div className="stack tight">
        <Tile recommended icon={Wallet} title="Create a wallet" onPress={() => onChoose('create')}>
          Start with a new recovery phrase.
        </Tile>
        <Tile icon={Import} title="Import keys" onPress={() => onChoose('import')}>
          From a recovery phrase, a private key, a keystore or a chr key file.
        </Tile>
        <Tile icon={Plug} title="Connect a browser wallet" onPress={() => onChoose('browser')}>
          MetaMask or another, with no phrase to type.
        </Tile>
        <Tile icon={ArchiveRestore} title="Restore a backup" onPress={() => onChoose('restore')}>
          From a file that Latchkey saved.
        </Tile>
        <Tile icon={Eye} title="Watch only" onPress={() => onChoose('watch')}>
          Follow an account without its key.
        </Tile>
      </div>
      <p className="small footnote">
        Keys are sealed in {store === 'keychain' ? 'this computer’s keychain' : 'a file on this computer'}. No
        network is contacted until you turn it on.
      </p>
    </StandalonePage>
  );
}

interface ChooseNetworkProps {
  onChosen: () => void;
  onSkip: () => void;
  onBack?: () => void;
}

function ChooseNetwork({ onChosen, onSkip, onBack }: ChooseNetworkProps) {
  const openPracticeAccount = useOpenPracticeAccount();
  async function onNetworkChosen(kind: NetworkKind) {
    if (kind === 'sandbox') await openPracticeAccount();
    onChosen();
  }
  return (
    <StandalonePage
      title="Where do you want to start?"
      lead="You can turn on more networks at any time."
      onBack={onBack}
    >
      <NetworkPicker onChosen={onNetworkChosen} />
      <Button variant="quiet" onPress={onSkip}>
        Decide later
      </Button>
    </StandalonePage>
  );
}
