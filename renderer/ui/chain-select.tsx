import type { ChainView } from '../../shared/contract/networks.ts';
import { visible } from '../../shared/text.ts';
import { Select } from './choice.tsx';
import { RowNetworkBadge } from './network.tsx';

export const NO_TOKEN_CHAIN =
  'No chain with accounts is on. Turn one on, or add one, under Settings → Networks.';

interface ChainSelectProps {
  label?: string;
  chains: ChainView[];
  chosen: ChainView;
  /** Where a banner above names the network of them all. */
  hideNetwork?: boolean;
  onChange: (chain: ChainView) => void;
}

export function ChainSelect({ label = 'Chain', chains, chosen, hideNetwork, onChange }: ChainSelectProps) {
  const options = chains.map((chain) => ({
    id: chain.rid,
    value: chain,
    text: chain.name,
    content: (
      <span className="inline grow">
        <bdi className="truncate grow">{visible(chain.name)}</bdi>
        {!hideNetwork && <RowNetworkBadge kind={chain.network.kind} />}
      </span>
    ),
  }));
  return <Select label={label} options={options} chosen={chosen.rid} onChange={onChange} />;
}
