import './network.css';
import { FlaskConical, Globe, type LucideIcon, Server, TestTubeDiagonal, WifiOff } from 'lucide-react';
import type { ChainView, NetworkKind } from '../../shared/contract/networks.ts';
import { type ChainRid, shortId } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { Select } from './choice.tsx';

/** The label comes from the kind, never from a name: a chain added by hand may call itself anything. */
export const NETWORK_KINDS: Record<NetworkKind, { icon: LucideIcon; label: string; meaning: string }> = {
  sandbox: { icon: FlaskConical, label: 'Sandbox', meaning: 'Practice tokens with no value' },
  testnet: { icon: TestTubeDiagonal, label: 'Testnet', meaning: 'Test tokens with no value' },
  mainnet: { icon: Globe, label: 'Mainnet', meaning: 'Real tokens' },
  custom: { icon: Server, label: 'Custom', meaning: 'Added by you, so its tokens may be real' },
};

/** Runs across the top of whatever shows or moves tokens. */
export function NetworkBand({ kind, chain }: { kind: NetworkKind; chain?: string | undefined }) {
  const { icon: Icon, label, meaning } = NETWORK_KINDS[kind];
  return (
    <div className="band" data-network={kind}>
      <Icon />
      <span className="clip grow">
        <strong>{label}</strong>
        {chain && chain !== label && (
          <>
            {' '}
            · <bdi>{visible(chain)}</bdi>
          </>
        )}
      </span>
      <span>{meaning}</span>
    </div>
  );
}

export function ChainBand({ chain }: { chain: ChainView }) {
  return <NetworkBand kind={chain.network.kind} chain={chain.name} />;
}

export function OfflineBand({ chainRid }: { chainRid: ChainRid }) {
  return (
    <div className="band" data-network="custom">
      <WifiOff />
      <span className="clip grow">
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

interface ChainSelectProps {
  label?: string;
  chains: ChainView[];
  chosen: ChainView;
  onChange: (chain: ChainView) => void;
}

export function ChainSelect({ label = 'Chain', chains, chosen, onChange }: ChainSelectProps) {
  const options = chains.map((chain) => ({
    id: chain.rid,
    value: chain,
    text: chain.name,
    content: (
      <span className="inline grow">
        <bdi className="clip grow">{visible(chain.name)}</bdi>
        <NetworkBadge kind={chain.network.kind} />
      </span>
    ),
  }));
  return <Select label={label} options={options} chosen={chosen.rid} onChange={onChange} />;
}
