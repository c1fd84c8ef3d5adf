import './network.css';
import { FlaskConical, Globe, type LucideIcon, Server, TestTubeDiagonal, WifiOff } from 'lucide-react';
import type { ChainView, NetworkKind } from '../../shared/contract/networks.ts';
import { type ChainRid, shortId } from '../../shared/ids.ts';
import { REAL_FIRST } from '../../shared/real-first.ts';
import { visible } from '../../shared/text.ts';
import { useDeveloperMode, useEnabledChains } from '../api/wallet.ts';

/** The label comes from the kind, never from a name: a chain added by hand may call itself anything. */
export const NETWORK_KINDS: Record<NetworkKind, { icon: LucideIcon; label: string; description: string }> = {
  sandbox: { icon: FlaskConical, label: 'Sandbox', description: 'Practice tokens with no value' },
  testnet: { icon: TestTubeDiagonal, label: 'Testnet', description: 'Test tokens with no value' },
  mainnet: { icon: Globe, label: 'Mainnet', description: 'Real tokens' },
  custom: { icon: Server, label: 'Custom', description: 'Added by you, so its tokens may be real' },
};

/** A network that came with a chain's URL has that host and port for a name, until the user gives it another. */
export const isNamedByAddress = ({ name }: ChainView['network']) => /:\d+$/.test(name);

/** Outside developer mode, a network that is named by its address goes by its chains. */
export function useNetworkName(network: ChainView['network']): string {
  const chains = useEnabledChains().filter((chain) => chain.network.id === network.id);
  if (useDeveloperMode() || !isNamedByAddress(network)) return network.name;
  return chains.map(({ name }) => name).join(', ') || NETWORK_KINDS.custom.label;
}

/** Runs across the top of whatever shows or moves tokens. */
export function NetworkBanner({ kind, chain }: { kind: NetworkKind; chain?: string | undefined }) {
  const { icon: Icon, label, description } = NETWORK_KINDS[kind];
  return (
    <div className="banner" data-network={kind}>
      <Icon />
      <span className="truncate grow">
        <strong>{label}</strong>
        {chain && chain !== label && (
          <>
            {' '}
            · <bdi>{visible(chain)}</bdi>
          </>
        )}
      </span>
      <span>{description}</span>
    </div>
  );
}

export function ChainBanner({ chain }: { chain: ChainView }) {
  return <NetworkBanner kind={chain.network.kind} chain={chain.name} />;
}

export function OfflineBanner({ chainRid }: { chainRid: ChainRid }) {
  return (
    <div className="banner" data-network="custom">
      <WifiOff />
      <span className="truncate grow">
        <strong>Offline</strong> · chain {shortId(chainRid)}
      </span>
      <span>Not checked, so its tokens may be real</span>
    </div>
  );
}

export function NetworkBadge({ kind }: { kind: NetworkKind }) {
  const { icon: Icon, label } = NETWORK_KINDS[kind];
  return (
    <span className="network-badge" data-network={kind}>
      <Icon />
      {label}
    </span>
  );
}

/** The sidebar names the networks, so a row names its own only where it could be taken for a more real one. */
export function RowNetworkBadge({ kind }: { kind: NetworkKind }) {
  const kinds = useEnabledChains().map(({ network }) => network.kind);
  return kind !== REAL_FIRST.find((each) => kinds.includes(each)) && <NetworkBadge kind={kind} />;
}
