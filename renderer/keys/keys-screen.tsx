import { Import, KeyRound, LockKeyhole, Plug, Plus, ScanSearch, ShieldAlert } from 'lucide-react';
import { useState } from 'react';
import type { KeySearchResult } from '../../shared/contract/keys.ts';
import { pluralize } from '../../shared/plural.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { BackupSection } from '../backup/backup.tsx';
import { NewPhrase } from '../phrase/new-phrase.tsx';
import { RescueDialog } from '../rescue/rescue-dialog.tsx';
import { ChecklistButton } from '../rescue/rescue-notice.tsx';
import { Button } from '../ui/button.tsx';
import { Dialog, StepDialog } from '../ui/dialog.tsx';
import { FailureNotice, Notice } from '../ui/notice.tsx';
import { useClose, useOverlays } from '../ui/overlays.tsx';
import { EmptyState, IconBadge, Page, Row, Section } from '../ui/page.tsx';
import { BrowserWalletForm } from './browser-wallet.tsx';
import { FoundNotice } from './found.tsx';
import { ImportForm } from './import-form.tsx';
import { OpenSealedKeysDialog } from './key-dialogs.tsx';
import { KeyRow } from './key-row.tsx';
import { PhraseSection } from './phrase-section.tsx';

export function KeysScreen() {
  const { keys, phrases, sealedKeys, damagedItems } = useApiQuery('keys.list', {});
  const { open } = useOverlays();
  const [found, setFound] = useState<KeySearchResult>();
  const scan = useAction(() => call('keys.scan', {}).then(setFound));
  const others = keys.filter(({ origin }) => origin.kind !== 'derived' && origin.kind !== 'browser');
  const connected = keys.filter(({ origin }) => origin.kind === 'browser');
  const newPhrase = () => open(<StepDialog title="New recovery phrase" step={NewPhrase} />);
  return (
    <Page
      title="Keys"
      actions={
        <>
          {phrases.length > 0 && (
            <Button variant="quiet" icon={ScanSearch} isPending={scan.pending} onPress={() => scan.run()}>
              Scan for used keys
            </Button>
          )}
          <Button icon={Plus} onPress={newPhrase}>
            New phrase
          </Button>
          <Button icon={Import} onPress={() => open(<ImportDialog onFound={setFound} />)}>
            Import
          </Button>
        </>
      }
    >
      <FailureNotice failure={scan.failure} />
      {found && !scan.pending && <FoundNotice found={found} />}
      {damagedItems > 0 && (
        <Notice tone="danger">
          {pluralize(damagedItems, 'stored secret')} cannot be opened. Nothing was deleted. Import the phrase
          or the key again, or restore a backup.
        </Notice>
      )}
      {sealedKeys > 0 && (
        <div className="card">
          <Row
            icon={<IconBadge icon={LockKeyhole} tone="caution" />}
            title={`${pluralize(sealedKeys, 'key')} still sealed`}
            detail="Only the passphrase that you forgot opens what is sealed. Nothing was deleted."
          >
            <Button onPress={() => open(<OpenSealedKeysDialog />)}>I remember it</Button>
          </Row>
        </div>
      )}
      {phrases.length + keys.length === 0 && (
        <div className="card">
          <EmptyState icon={KeyRound} title="No keys yet">
            A key lets you open accounts and send tokens. Make a new phrase, or import keys that you have.
          </EmptyState>
        </div>
      )}
      {phrases.map((phrase) => (
        <PhraseSection key={phrase.id} phrase={phrase} keys={keys} />
      ))}
      {others.length > 0 && (
        <Section title="Keys outside any phrase">
          {others.map((keyView) => (
            <KeyRow key={keyView.id} keyView={keyView} />
          ))}
        </Section>
      )}
      <Section title="Browser wallets">
        {connected.map((keyView) => (
          <KeyRow key={keyView.id} keyView={keyView} />
        ))}
        <Row
          icon={<IconBadge icon={Plug} />}
          title="MetaMask, or another wallet in your browser"
          detail="Its key stays there, or on the hardware wallet behind it."
        >
          <Button
            onPress={() => open(<StepDialog title="Connect a browser wallet" step={BrowserWalletForm} />)}
          >
            Connect
          </Button>
        </Row>
      </Section>
      <Section title="If a key leaks">
        <Row
          icon={<IconBadge icon={ShieldAlert} />}
          title="Someone else may have your phrase or a key"
          detail="Hand your accounts on every chain over to a new phrase, with one approval."
        >
          {keys.some(({ isLeaked }) => isLeaked) && <ChecklistButton />}
          <Button onPress={() => open(<RescueDialog />)}>A key has leaked</Button>
        </Row>
      </Section>
      <BackupSection />
    </Page>
  );
}

function ImportDialog({ onFound }: { onFound: (found: KeySearchResult) => void }) {
  const close = useClose();
  return (
    <Dialog title="Import keys">
      <ImportForm
        onFound={(found) => {
          onFound(found);
          close?.();
        }}
      />
    </Dialog>
  );
}
