import { ShieldQuestionMark } from 'lucide-react';
import { Button as NavButton } from 'react-aria-components';
import type { ChainView } from '../../shared/contract/networks.ts';
import type { ChainRid } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { ChainBanner } from '../ui/network.tsx';
import { FailureNotice, FailureText, Notice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';

/** Shown while something on the chain waits for a proof that its nodes do not give. */
export function UnprovenNotice({ chainRid }: { chainRid: ChainRid }) {
  const unproven = useApiQuery('activity.unproven', {}).find(({ chain }) => chain.rid === chainRid);
  const take = useAction(() => call('activity.takeNodesWord', { chainRid }));
  if (!unproven) return null;
  return (
    <Notice tone="caution">
      <div className="stack">
        <p>
          <strong>Latchkey cannot check what the nodes of {visible(unproven.chain.name)} say.</strong>
        </p>
        <FailureText failure={unproven.cause} />
        <p>
          You can wait, or choose other nodes under Settings → Networks. If you trust these nodes, Latchkey
          can take their word until they give a proof again. Receipts then say “according to the nodes”.
        </p>
        <div className="inline">
          <Button isPending={take.pending} onPress={() => take.run()}>
            Take the nodes’ word
          </Button>
        </div>
        <FailureNotice failure={take.failure} />
      </div>
    </Notice>
  );
}

/** For the sidebar. */
export function UnprovenChains() {
  const { open } = useOverlays();
  return useApiQuery('activity.unproven', {}).map(({ chain }) => (
    <NavButton key={chain.rid} className="nav-item" onPress={() => open(<UnprovenDialog chain={chain} />)}>
      <ShieldQuestionMark />
      <bdi>No proof from {visible(chain.name)}</bdi>
    </NavButton>
  ));
}

function UnprovenDialog({ chain }: { chain: ChainView }) {
  const waits = useApiQuery('activity.unproven', {}).some((each) => each.chain.rid === chain.rid);
  return (
    <Dialog title="Waiting for a proof" banner={<ChainBanner chain={chain} />}>
      {waits ? <UnprovenNotice chainRid={chain.rid} /> : <p>Nothing waits for a proof now.</p>}
      <DoneActions />
    </Dialog>
  );
}
