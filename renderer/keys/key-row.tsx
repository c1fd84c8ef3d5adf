import { Eye, Pencil, Trash2, Unplug } from 'lucide-react';
import type { KeyView } from '../../shared/contract/keys.ts';
import { pluralize } from '../../shared/plural.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { useDeveloperMode } from '../api/wallet.ts';
import { CopyableId } from '../ui/id.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { MenuItem, MoreMenu } from '../ui/menu.tsx';
import { FailureNotice, Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { Row } from '../ui/page.tsx';
import { RenameDialog } from '../ui/rename-dialog.tsx';
import { RemoveKeyDialog, RevealKeyDialog } from './key-dialogs.tsx';

export function KeyRow({ keyView }: { keyView: KeyView }) {
  const { id, kind, name, origin, accounts } = keyView;
  const { open } = useOverlays();
  const showsPath = useDeveloperMode();
  const disconnect = useAction(() => call('browser.disconnect', { id }));
  const rename = <RenameDialog name={name} save={(name) => call('keys.rename', { id, name })} />;
  return (
    <>
      <Row
        icon={<Identicon id={id} />}
        title={
          <>
            {name}
            <Tag>{kind === 'evm' ? 'EVM' : 'Chromia'}</Tag>
            {keyView.isLeaked && <Tag tone="danger">Leaked</Tag>}
            {origin.kind !== 'derived' && origin.kind !== 'browser' && !keyView.isLeaked && (
              <Tag tone="caution">Only a backup restores it</Tag>
            )}
            <span className="small">
              {accounts === 0
                ? `No account${keyView.isLeaked ? '' : ' yet'}`
                : pluralize(accounts, 'account')}
              {showsPath && origin.kind === 'derived' && ` · ${origin.path}`}
            </span>
          </>
        }
        detail={<CopyableId id={id} what={kind === 'evm' ? 'EVM address' : 'public key'} />}
      >
        <MoreMenu about={name}>
          <MenuItem icon={Pencil} label="Rename" onAction={() => open(rename)} />
          {origin.kind === 'browser' ? (
            <MenuItem icon={Unplug} label="Disconnect" onAction={() => disconnect.run()} />
          ) : (
            <>
              <MenuItem
                icon={Eye}
                label="Reveal private key"
                onAction={() => open(<RevealKeyDialog keyView={keyView} />)}
              />
              <MenuItem
                destructive
                icon={Trash2}
                label="Remove"
                onAction={() => open(<RemoveKeyDialog keyView={keyView} />)}
              />
            </>
          )}
        </MoreMenu>
      </Row>
      <FailureNotice failure={disconnect.failure} />
    </>
  );
}
