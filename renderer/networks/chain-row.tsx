import { Archive, ExternalLink, Info, Trash2 } from 'lucide-react';
import type { NetworkView } from '../../shared/contract/networks.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useDeveloperMode } from '../api/wallet.ts';
import { IconButton } from '../ui/button.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { CopyableId } from '../ui/id.tsx';
import { FailureNotice, FailureText, Notice, Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { Row } from '../ui/page.tsx';
import { AboutDialog } from './about-dialog.tsx';
import { ArchiveDialog } from './archive-dialog.tsx';
import { ChainLimits, hasLimits } from './chain-limits.tsx';
import { useExplorer } from './explorer.tsx';

interface Props {
  network: NetworkView;
  chain: NetworkView['chains'][number];
}

export function ChainRow({ network, chain }: Props) {
  const { open } = useOverlays();
  const explorer = useExplorer({ chainRid: chain.rid, page: 'chain', id: '' });
  const name = visible(chain.name);
  const isDeveloper = useDeveloperMode();
  const hasNamesake = network.chains.some((other) => other !== chain && other.name === chain.name);
  return (
    <>
      <Row
        title={
          <>
            <bdi>{name}</bdi>
            {(isDeveloper || !chain.library) && <Tag>{visible(chain.library ?? 'No tokens')}</Tag>}
            {chain.openRegistration && <span className="small">Anyone can open an account</span>}
            {isDeveloper && <Tag>Hash version {chain.hashVersion}</Tag>}
          </>
        }
        detail={(isDeveloper || hasNamesake) && <CopyableId id={chain.rid} what={`the id of ${name}`} />}
      >
        {/* No other library lets a chain describe itself. */}
        {chain.library === 'FT3' && network.enabled && (
          <IconButton
            icon={Info}
            label={`About ${name}`}
            onPress={() => open(<AboutDialog chain={chain} />)}
          />
        )}
        {chain.hasArchive && (
          <IconButton
            icon={Archive}
            label={`Archive of ${name}`}
            onPress={() => open(<ArchiveDialog chain={chain} />)}
          />
        )}
        {explorer && (
          <IconButton
            icon={ExternalLink}
            label={`Open ${name} in the explorer`}
            onPress={() => explorer.run()}
          />
        )}
        <IconButton
          icon={Trash2}
          label={`Remove ${name}`}
          onPress={() => open(<RemoveChainDialog network={network} chain={chain} />)}
        />
      </Row>
      <FailureNotice failure={explorer?.failure ?? null} />
      {hasLimits(chain) && (
        <div>
          <ChainLimits chain={chain} />
        </div>
      )}
      {chain.trouble && network.enabled && (
        <div>
          <Notice tone="caution">
            <FailureText failure={chain.trouble} />
          </Notice>
        </div>
      )}
    </>
  );
}

function RemoveChainDialog({ network, chain }: Props) {
  return (
    <FormDialog
      destructive
      title={`Remove ${visible(chain.name)}?`}
      action="Remove chain"
      onSubmit={() => call('networks.removeChain', { chainRid: chain.rid })}
    >
      <p className="muted">
        Latchkey forgets the chain and what it had stored about it. Your keys stay here and your tokens stay
        on the chain: add it again to see them.
        {!network.directoryRid &&
          network.chains.length === 1 &&
          ' Its network has no other chain, and goes too.'}
      </p>
    </FormDialog>
  );
}
