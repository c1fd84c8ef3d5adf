import { Plus, ScrollText } from 'lucide-react';
import type { KeyRing, KeyView } from '../../shared/contract/keys.ts';
import type { KeyScheme } from '../../shared/keys.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { Menu, MenuItem } from '../ui/menu.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { Section } from '../ui/page.tsx';
import { RevealPhraseDialog } from './key-dialogs.tsx';
import { KeyRow } from './key-row.tsx';
import { NumberedKeyDialog } from './numbered-key-dialog.tsx';

export function PhraseSection({ phrase, keys }: { phrase: KeyRing['phrases'][number]; keys: KeyView[] }) {
  const { open } = useOverlays();
  const derive = useAction((kind: KeyScheme) => call('keys.derive', { phraseId: phrase.id, kind }));
  const derived = keys.filter(({ origin }) => origin.kind === 'derived' && origin.phraseId === phrase.id);
  const addKey = (
    <Button variant="quiet" icon={Plus} isPending={derive.pending}>
      Add a key
    </Button>
  );
  return (
    <>
      <Section
        title={`${phrase.name}${phrase.hasBip39Passphrase ? ', with a BIP-39 passphrase' : ''}${phrase.isLeaked ? ' (leaked)' : ''}`}
        actions={
          <>
            <Button
              variant="quiet"
              icon={ScrollText}
              onPress={() => open(<RevealPhraseDialog phrase={phrase} />)}
            >
              Reveal phrase
            </Button>
            {!phrase.isLeaked && (
              <Menu trigger={addKey}>
                <MenuItem label="Chromia key" onAction={() => derive.run('chromia')} />
                <MenuItem label="EVM key, as in MetaMask" onAction={() => derive.run('evm')} />
                <MenuItem label="Ledger Live key" onAction={() => derive.run('ledger')} />
                {!phrase.hasBip39Passphrase && (
                  <MenuItem label="The key that chr keygen makes" onAction={() => derive.run('chr')} />
                )}
                <MenuItem
                  label="A key by its number…"
                  onAction={() => open(<NumberedKeyDialog phraseId={phrase.id} />)}
                />
              </Menu>
            )}
          </>
        }
      >
        {derived.map((keyView) => (
          <KeyRow key={keyView.id} keyView={keyView} />
        ))}
        {derived.length === 0 && (
          <p className="row muted">No key of this phrase is in use. Add one to sign with it.</p>
        )}
      </Section>
      <FailureNotice failure={derive.failure} />
    </>
  );
}
