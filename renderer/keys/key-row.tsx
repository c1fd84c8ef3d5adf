import { Eye, Pencil, Trash2, Unplug } from 'lucide-react';
import type { KeyView } from '../../shared/contract/keys.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { CopyableId } from '../ui/id.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { Command, MoreMenu } from '../ui/menu.tsx';
import { FailureNotice, Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { Row } from '../ui/page.tsx';
import { count } from '../ui/plural.ts';
import { RenameDialog } from '../ui/rename-dialog.tsx';
import { RemoveKeyDialog, RevealKeyDialog } from './key-dialogs.tsx';

export function KeyRow({ held }: { held: KeyView }) {
  const { id, kind, name, origin, accounts } = held;
  const { open } = useOverlays();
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
            {origin.kind !== 'derived' && origin.kind !== 'browser' && (
              <Tag tone="caution">Only a backup restores it</Tag>
            )}
            <span className="small">
              {accounts === 0 ? 'No account yet' : count(accounts, 'account')}
              {origin.kind === 'derived' && ` · ${origin.path}`}
            </span>
          </>
        }
        detail={<CopyableId id={id} what={kind === 'evm' ? 'EVM address' : 'public key'} />}
      >
        <MoreMenu about={name}>
          <Command icon={Pencil} label="Rename" onAction={() => open(rename)} />
          {origin.kind === 'browser' ? (
            <Command icon={Unplug} label="Disconnect" onAction={() => disconnect.run()} />
          ) : (
            <>
              <Command
                icon={Eye}
                label="Reveal private key"
                onAction={() => open(<RevealKeyDialog held={held} />)}
              />
              <Command
                destructive
                icon={Trash2}
                label="Remove"
                onAction={() => open(<RemoveKeyDialog held={held} />)}
              />
            </>
          )}
        </MoreMenu>
      </Row>
      <FailureNotice failure={disconnect.failure} />
    </>
  );
}
