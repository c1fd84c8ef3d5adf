import { ArchiveRestore, Eye, Import, Plug, Wallet } from 'lucide-react';
import { useState } from 'react';
import type { NetworkKind } from '../../shared/contract/networks.ts';
import type { StoreKind } from '../../shared/contract/vault.ts';
import { useOpenPracticeAccount } from '../home/practice.ts';
import { WatchForm } from '../home/watch-form.tsx';
import { RestoreForm } from '../keys/backup.tsx';
import { ConnectForm } from '../keys/browser-wallet.tsx';
import { ImportForm } from '../keys/import-form.tsx';
import { NewPhrase } from '../keys/new-phrase.tsx';
import { NetworkChoice } from '../networks/network-choice.tsx';
import { Boundary } from '../ui/boundary.tsx';
import { Button, Tile } from '../ui/button.tsx';
import { Gate } from '../ui/gate.tsx';
import { Protect } from './protect.tsx';

type Way = 'create' | 'import' | 'browser' | 'restore' | 'watch';

interface Props {
  store: StoreKind;
  /** Whether the vault exists. Until it does, each way in begins with the choice of a passphrase. */
  created: boolean;
  onDone: () => void;
}

export function FirstRun({ store, created, onDone }: Props) {
  const [way, setWay] = useState<Way>();
  const [halfway, setHalfway] = useState(false);
  const back = () => setWay(undefined);
  const next = () => setHalfway(true);

  if (!way) return <Welcome store={store} onChoose={setWay} />;
  if (!created) return <Protect store={store} onBack={back} />;
  if (halfway && way !== 'watch') return <ChooseNetwork onChosen={onDone} onSkip={onDone} />;
  switch (way) {
    case 'create':
      return (
        <Gate title="Your recovery phrase" onBack={back}>
          <NewPhrase onDone={next} />
        </Gate>
      );
    case 'import':
      return (
        <Gate title="Import your keys" lead="They stay on this computer." onBack={back}>
          <ImportForm onDone={next} />
        </Gate>
      );
    case 'browser':
      return (
        <Gate title="Connect a browser wallet" onBack={back}>
          <ConnectForm onDone={next} />
        </Gate>
      );
    case 'restore':
      return (
        <Gate
          title="Restore a backup"
          lead="It brings back keys, names, contacts and networks."
          onBack={back}
        >
          <RestoreForm onDone={onDone} />
        </Gate>
      );
    case 'watch':
      if (!halfway) return <ChooseNetwork onChosen={next} onSkip={onDone} onBack={back} />;
      return (
        <Gate
          title="Watch an account"
          lead="See its balances and history. To send from it, you pass a file to whoever has its key."
          onBack={() => setHalfway(false)}
        >
          <Boundary>
            <WatchForm onDone={onDone} />
          </Boundary>
        </Gate>
      );
  }
}

function Welcome({ store, onChoose }: { store: StoreKind; onChoose: (way: Way) => void }) {
  return (
    <Gate
      title="Welcome to Latchkey"
      lead="A wallet for Chromia in which you always know what a key can do and what a signature will do."
    >
      <div className="stack tight">
        <Tile recommended icon={Wallet} title="Create a wallet" onPress={() => onChoose('create')}>
          Start with a new recovery phrase.
        </Tile>
        <Tile icon={Import} title="Import keys" onPress={() => onChoose('import')}>
          From a recovery phrase, a private key or a chr key file.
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
    </Gate>
  );
}

interface ChooseNetworkProps {
  onChosen: () => void;
  onSkip: () => void;
  onBack?: () => void;
}

function ChooseNetwork({ onChosen, onSkip, onBack }: ChooseNetworkProps) {
  const openPracticeAccount = useOpenPracticeAccount();
  async function goOn(kind: NetworkKind) {
    if (kind === 'sandbox') await openPracticeAccount();
    onChosen();
  }
  return (
    <Gate
      title="Where do you want to start?"
      lead="You can turn on more networks at any time."
      onBack={onBack}
    >
      <NetworkChoice onChosen={goOn} />
      <Button variant="quiet" onPress={onSkip}>
        Decide later
      </Button>
    </Gate>
  );
}
