import { useState } from 'react';
import type { SitePrompt, SiteRights } from '../../shared/contract/sites.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { useEnabledChains } from '../api/wallet.ts';
import { SiteCard } from '../review/requester.tsx';
import { FullId } from '../ui/id.tsx';
import { NetworkBadge } from '../ui/network.tsx';
import { Notice } from '../ui/notice.tsx';
import { DescriptionItem, DescriptionList } from '../ui/page.tsx';
import { AddressPicker } from './address-picker.tsx';
import { AnswerDialog } from './answer-dialog.tsx';

const UNPROTECTED = /^http:\/\/(?!(?:localhost|127\.0\.0\.1|\[::1\])(?::\d+)?$)/;

function useAnswering({ id }: SitePrompt) {
  const waits = useApiQuery('sites.prompts', {}).some((each) => each.id === id);
  return { waits, onDecline: () => call('sites.decline', { id }) };
}

/** Nothing is ticked at first, so that no stray click can connect. */
export function ConnectDialog({ prompt }: { prompt: SitePrompt }) {
  const [chosen, setChosen] = useState<SiteRights>({ addresses: [], accounts: [] });
  return (
    <AnswerDialog
      title="Connect this site?"
      action="Connect"
      onAccept={() => call('sites.connect', { id: prompt.id, ...chosen })}
      {...useAnswering(prompt)}
    >
      <SiteCard origin={prompt.origin} />
      {UNPROTECTED.test(prompt.origin) && (
        <Notice tone="caution">
          This site does not use HTTPS, so anyone on your network can pose as it.
        </Notice>
      )}
      <AddressPicker chosen={chosen} onChange={setChosen} />
      <p className="small">The site can sign nothing itself. Every signature needs your approval here.</p>
    </AnswerDialog>
  );
}

export function AddChainDialog({ prompt }: { prompt: Extract<SitePrompt, { kind: 'chain' }> }) {
  const { id, origin, chainRid, name, network } = prompt;
  const isAdded = useEnabledChains().some(({ rid }) => rid === chainRid);
  async function add() {
    if (!isAdded) await call('catalogue.add', { id: network.id, chainRid });
    await call('sites.chainAdded', { id });
  }
  return (
    <AnswerDialog title="Add this chain?" action="Add the chain" onAccept={add} {...useAnswering(prompt)}>
      <SiteCard origin={origin} />
      <p>
        The site asks for a signature on a chain that is not in your wallet. Once it is added, you get the
        review.
      </p>
      <DescriptionList>
        <DescriptionItem label="Name">
          <bdi>{name}</bdi>
        </DescriptionItem>
        <DescriptionItem label="Network">
          <NetworkBadge kind={network.kind} /> {network.kind === 'custom' && <bdi>{network.name}</bdi>}
        </DescriptionItem>
        <DescriptionItem label="Chain id">
          <FullId id={chainRid} />
        </DescriptionItem>
      </DescriptionList>
      <p className="small">Its owner chose the name. Its nodes come from the network, never from the site.</p>
    </AnswerDialog>
  );
}
