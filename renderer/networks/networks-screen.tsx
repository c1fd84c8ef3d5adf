import './networks.css';
import { Activity, Plus, RotateCcw, Search, Settings2, Trash2 } from 'lucide-react';
import type { NetworkKind, NetworkView } from '../../shared/contract/networks.ts';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { Switch } from '../ui/choice.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { MenuItem, MoreMenu } from '../ui/menu.tsx';
import { NETWORK_KINDS } from '../ui/network.tsx';
import { FailureNotice, Notice, Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { Page, Row } from '../ui/page.tsx';
import { LoadingMessage } from '../ui/progress.tsx';
import { AddChainDialog } from './add-chain-dialog.tsx';
import { AddNetworkDialog } from './add-network-dialog.tsx';
import { BrowseDialog } from './browse-dialog.tsx';
import { ChainRow } from './chain-row.tsx';
import { NodesDialog } from './nodes-dialog.tsx';
import { SettingsDialog } from './settings-dialog.tsx';

const DESCRIPTIONS: Partial<Record<NetworkKind, string>> = {
  sandbox: 'Practice tokens with no value. Nothing leaves this computer.',
  testnet: 'Chromia’s public test network. Its nodes learn which keys you look up.',
  mainnet: 'Chromia’s public network. Its nodes learn which keys you look up.',
};

export function NetworksScreen() {
  const networks = useApiQuery('networks.list', {});
  const { open } = useOverlays();
  return (
    <Page
      title="Networks"
      actions={
        <>
          <Button icon={Plus} onPress={() => open(<AddChainDialog />)}>
            Add a chain
          </Button>
          <Button icon={Plus} onPress={() => open(<AddNetworkDialog />)}>
            Add a network
          </Button>
        </>
      }
    >
      {networks.map((network) => (
        <NetworkCard key={network.id} network={network} />
      ))}
    </Page>
  );
}

function NetworkCard({ network }: { network: NetworkView }) {
  const { id, name, kind, enabled, nodeUrls, warning, chains } = network;
  const { open } = useOverlays();
  const turn = useAction((enabled: boolean) => call('networks.setEnabled', { id, enabled }));
  const nodes = nodeUrls.length === 1 ? nodeUrls[0] : pluralize(nodeUrls.length, 'node');
  const { icon: Icon, description } = NETWORK_KINDS[kind];
  const icon = (
    <span className="icon-badge" data-network={kind}>
      <Icon />
    </span>
  );
  const title = (
    <>
      <h2>{visible(name)}</h2>
      {kind !== 'sandbox' && <Tag>{description}</Tag>}
    </>
  );
  return (
    <section aria-label={name} className="card">
      <Row icon={icon} title={title} detail={DESCRIPTIONS[kind] ?? nodes}>
        {turn.pending && (
          <LoadingMessage>{turn.argument ? 'Finding chains and accounts…' : 'Turning off…'}</LoadingMessage>
        )}
        {enabled && (
          <>
            <Button variant="quiet" icon={Search} onPress={() => open(<BrowseDialog network={network} />)}>
              Browse chains
            </Button>
            <Button variant="quiet" icon={Activity} onPress={() => open(<NodesDialog network={network} />)}>
              Nodes
            </Button>
          </>
        )}
        <MoreMenu about={visible(name)}>
          <MenuItem
            icon={Settings2}
            label="Settings"
            onAction={() => open(<SettingsDialog network={network} />)}
          />
          {kind === 'sandbox' && enabled && (
            <MenuItem
              destructive
              icon={RotateCcw}
              label="Reset"
              onAction={() => open(<ResetSandboxDialog />)}
            />
          )}
          {kind === 'custom' && (
            <MenuItem
              destructive
              icon={Trash2}
              label="Remove"
              onAction={() => open(<RemoveNetworkDialog network={network} />)}
            />
          )}
        </MoreMenu>
        <Switch
          label={`Use ${name}`}
          isSelected={enabled}
          isReadOnly={turn.pending}
          onChange={(on) => turn.run(on)}
        />
      </Row>
      <FailureNotice failure={turn.failure} />
      {warning && (
        <div>
          <Notice tone="caution">{warning}</Notice>
        </div>
      )}
      {(enabled || kind === 'custom') &&
        chains.map((chain) => <ChainRow key={chain.rid} network={network} chain={chain} />)}
      {enabled && chains.length === 0 && (
        <Row title="No chain yet" detail="Browse its chains to add one, or to scan them for your accounts." />
      )}
    </section>
  );
}

function RemoveNetworkDialog({ network: { id, name } }: { network: NetworkView }) {
  return (
    <FormDialog
      destructive
      title={`Remove ${visible(name)}?`}
      action="Remove network"
      onSubmit={() => call('networks.remove', { id })}
    >
      <p className="muted">
        Latchkey forgets the network, its chains and what it had stored about them. Your keys stay here and
        your tokens stay on the chains: add it again to see them.
      </p>
    </FormDialog>
  );
}

function ResetSandboxDialog() {
  return (
    <FormDialog
      destructive
      title="Reset the sandbox?"
      action="Reset sandbox"
      progress="Starting new chains…"
      onSubmit={() => call('networks.resetSandbox', {})}
    >
      <p className="muted">
        Every practice account, balance and transfer is erased. Your keys and other networks are not touched.
      </p>
    </FormDialog>
  );
}
