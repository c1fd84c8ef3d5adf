import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { NodeView } from '../../shared/contract/catalogue.ts';
import type { NetworkView } from '../../shared/contract/networks.ts';
import { toFailure } from '../../shared/errors.ts';
import type { ChainRid } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { queryOf } from '../api/cache.ts';
import { type Option, Select } from '../ui/choice.tsx';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { NetworkBanner } from '../ui/network.tsx';
import { FailureNotice, Tag } from '../ui/notice.tsx';
import { LoadingMessage } from '../ui/progress.tsx';

const REFETCH_INTERVAL_MS = 3000;
/** Nodes are asked at slightly different moments, so a busy chain always shows a small gap. */
const MAX_BLOCK_LAG = 2;

export function NodesDialog({ network: { id, name, kind, chains, directoryRid } }: { network: NetworkView }) {
  const options: Option<ChainRid | null>[] = [
    ...chains.map(({ rid, name }) => ({ id: rid, value: rid, text: visible(name) })),
    ...(directoryRid ? [{ id: 'system', value: null, text: 'The directory, on the system nodes' }] : []),
  ];
  const [chainRid, choose] = useState(options[0]?.value ?? null);
  const { data: nodes, error } = useQuery({
    ...queryOf('nodes.health', { id, chainRid }),
    gcTime: 0,
    refetchInterval: REFETCH_INTERVAL_MS,
  });
  const highest = Math.max(...(nodes ?? []).map(({ state, height }) => (state === 'up' && height) || 0));
  return (
    <Dialog wide title="Nodes" banner={<NetworkBanner kind={kind} chain={name} />}>
      <Select label="Chain" options={options} chosen={chainRid ?? 'system'} onChange={choose} />
      <FailureNotice failure={error && toFailure(error)} />
      {!nodes && !error && <LoadingMessage>Asking the nodes…</LoadingMessage>}
      {nodes && (
        <div className="card">
          <table className="table nodes">
            <thead>
              <tr>
                <th>Node</th>
                <th>Health</th>
                <th className="numeric">Height</th>
                <th className="numeric">Delay</th>
              </tr>
            </thead>
            <tbody>
              {nodes.map((node) => (
                <NodeRow key={node.url} node={node} highest={highest} />
              ))}
            </tbody>
          </table>
        </div>
      )}
      <DoneActions />
    </Dialog>
  );
}

function NodeRow({
  node: { url, state, height, delay, failure, warning },
  highest,
}: {
  node: NodeView;
  highest: number;
}) {
  const behind = highest - (height ?? highest);
  return (
    <tr>
      <td>
        <code>{url}</code>
        {failure && <p className="small">{visible(failure.message)}</p>}
        {warning && <p className="small">{warning}</p>}
      </td>
      <td>
        {state === 'untried' && <Tag>No answer yet</Tag>}
        {state === 'down' && <Tag tone="danger">Down</Tag>}
        {state === 'up' &&
          (behind > MAX_BLOCK_LAG ? <Tag tone="caution">{behind} behind</Tag> : <Tag tone="accent">Up</Tag>)}
      </td>
      <td className="numeric">{height ?? '–'}</td>
      <td className="numeric">{state === 'up' && delay !== null ? `${delay} ms` : '–'}</td>
    </tr>
  );
}
