import type { NetworkKind } from '../../shared/contract/networks.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { Tile } from '../ui/button.tsx';
import { NETWORK_KINDS } from '../ui/network.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { onDemand } from '../ui/on-demand.tsx';
import { useOverlays } from '../ui/overlays.tsx';

const AddChainDialog = onDemand(async () => (await import('./add-chain-dialog.tsx')).AddChainDialog);

const PRESETS = [
  ['sandbox', 'Try the sandbox', 'Practice chains on this computer, with free tokens.'],
  ['mainnet', 'Chromia mainnet', 'Real tokens. Finds the accounts of your keys.'],
  ['testnet', 'Chromia testnet', 'The public test network. Its tokens have no value.'],
] as const;

/** The ways to a first network. */
export function NetworkPicker({ onChosen }: { onChosen?: (kind: NetworkKind) => Promise<void> }) {
  const { open } = useOverlays();
  const turnOn = useAction(async (id: NetworkKind) => {
    await call('networks.setEnabled', { id, enabled: true });
    await onChosen?.(id);
  });
  return (
    <div className="stack tight">
      {PRESETS.map(([id, title, description]) => (
        <Tile
          key={id}
          recommended={id === 'sandbox'}
          icon={NETWORK_KINDS[id].icon}
          title={title}
          isPending={turnOn.pending && turnOn.argument === id}
          isDisabled={turnOn.pending && turnOn.argument !== id}
          onPress={() => turnOn.run(id)}
        >
          {description}
        </Tile>
      ))}
      <Tile
        icon={NETWORK_KINDS.custom.icon}
        title="Add a chain by URL"
        isDisabled={turnOn.pending}
        onPress={() => open(<AddChainDialog onAdded={() => onChosen?.('custom')} />)}
      >
        Your own node, or a dapp’s.
      </Tile>
      <FailureNotice failure={turnOn.failure} />
    </div>
  );
}
