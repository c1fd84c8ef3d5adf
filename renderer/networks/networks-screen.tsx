import { Plus, RotateCcw, Trash2 } from 'lucide-react';
import type { ChainView, NetworkKind, NetworkView } from '../../shared/contract/networks.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useAction, useAnswer } from '../api/hooks.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Switch } from '../ui/choice.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { CopyableId } from '../ui/id.tsx';
import { NetworkBand } from '../ui/network.tsx';
import { FailureNotice, FailureText, Notice, Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { Page, Row } from '../ui/page.tsx';
import { count } from '../ui/plural.ts';
import { Working } from '../ui/progress.tsx';
import { AddChainDialog } from './add-chain-dialog.tsx';

const PURPOSES: Partial<Record<NetworkKind, string>> = {
  sandbox: 'Practice chains that run inside Latchkey. Nothing leaves this computer.',
  testnet: 'Chromia’s public test network. Its nodes learn which keys you look up.',
  mainnet: 'Chromia’s public network. Its nodes learn which keys you look up.',
};

export function NetworksScreen() {
  const networks = useAnswer('networks.list', {});
  const { open } = useOverlays();
  return (
    <Page
      title="Networks"
      actions={
        <Button icon={Plus} onPress={() => open(<AddChainDialog />)}>
          Add a chain
        </Button>
      }
    >
      {networks.map((network) => (
        <NetworkCard key={network.id} network={network} />
      ))}
    </Page>
  );
}

function NetworkCard({
  network: { id, name, kind, enabled, nodeUrls, warning, chains },
}: {
  network: NetworkView;
}) {
  const { open } = useOverlays();
  const turn = useAction((enabled: boolean) => call('networks.setEnabled', { id, enabled }));
  const nodes = nodeUrls.length === 1 ? nodeUrls[0] : count(nodeUrls.length, 'node');
  return (
    <section aria-label={name} className="card">
      <NetworkBand kind={kind} />
      <Row title={<h2>{visible(name)}</h2>} detail={PURPOSES[kind] ?? nodes}>
        {turn.pending && <Working>{turn.argument ? 'Finding chains and accounts…' : 'Turning off…'}</Working>}
        {kind === 'sandbox' && enabled && (
          <Button variant="quiet" icon={RotateCcw} onPress={() => open(<ResetSandboxDialog />)}>
            Reset
          </Button>
        )}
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
      {(enabled || kind === 'custom') && chains.map((chain) => <ChainRow key={chain.rid} chain={chain} />)}
    </section>
  );
}

function ChainRow({ chain }: { chain: ChainView }) {
  const { open } = useOverlays();
  const name = visible(chain.name);
  return (
    <>
      <Row
        title={
          <>
            <bdi>{name}</bdi>
            <Tag>{visible(chain.library ?? 'No tokens')}</Tag>
            <span className="small">
              {chain.openRegistration && 'Anyone can open an account · '}Hash version {chain.hashVersion}
            </span>
          </>
        }
        detail={<CopyableId id={chain.rid} what={`the RID of ${name}`} />}
      >
        {chain.network.kind === 'custom' && (
          <IconButton
            icon={Trash2}
            label={`Remove ${name}`}
            onPress={() => open(<RemoveChainDialog chain={chain} />)}
          />
        )}
      </Row>
      {chain.trouble && (
        <div>
          <Notice tone="caution">
            <FailureText failure={chain.trouble} />
          </Notice>
        </div>
      )}
    </>
  );
}

function RemoveChainDialog({ chain }: { chain: ChainView }) {
  return (
    <FormDialog
      destructive
      title={`Remove ${visible(chain.name)}?`}
      action="Remove chain"
      onSubmit={() => call('networks.removeChain', { chainRid: chain.rid })}
    >
      <p className="soft">
        Latchkey forgets the chain and what it had stored about it. Your keys stay here and your tokens stay
        on the chain: add it again to see them.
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
      <p className="soft">
        Every practice account, balance and transfer is erased. Your keys and other networks are not touched.
      </p>
    </FormDialog>
  );
}
