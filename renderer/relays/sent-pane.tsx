import { Send } from 'lucide-react';
import { startTransition, useState } from 'react';
import { type BroadcastView, LOCAL_SET, type RelaySetView } from '../../shared/contract/relays.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { useReviewAction } from '../review/use-review.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { EmptyState, IconBadge, Row } from '../ui/page.tsx';
import { RelaysBanner } from '../ui/relays-banner.tsx';
import { broadcastStatus, LiveBroadcast } from './live-broadcast.tsx';

const PAGE_SIZE = 20;

export function SentPane({ set }: { set: RelaySetView }) {
  const [limit, setLimit] = useState(PAGE_SIZE);
  const sent = useApiQuery('relayBroadcasts.list', { set: set.id, limit });
  if (sent.length === 0) {
    return (
      <div className="card">
        <EmptyState icon={Send} title="Nothing sent from this computer">
          What you store or remove is listed here, each with its receipt.
        </EmptyState>
      </div>
    );
  }
  return (
    <div className="card">
      <ul aria-label="Sent">
        {sent.map((broadcast) => (
          <SentRow key={broadcast.id} set={set} broadcast={broadcast} />
        ))}
      </ul>
      {sent.length === limit && (
        <div className="row">
          <Button onPress={() => startTransition(() => setLimit(limit + PAGE_SIZE))}>Show older</Button>
        </div>
      )}
    </div>
  );
}

function SentRow({ set, broadcast }: { set: RelaySetView; broadcast: BroadcastView }) {
  const { id, summary, stage, resent, approvedAt } = broadcast;
  const { open } = useOverlays();
  const again = useReviewAction(() => call('relayBroadcasts.draftAgain', { id }));
  const { icon, tone, label } = broadcastStatus(broadcast);
  const banner = <RelaysBanner name={set.name} relays={set.relays.length} isLocal={set.id === LOCAL_SET} />;
  const receipt = (
    <Dialog wide title="Receipt" banner={banner}>
      <LiveBroadcast id={id} />
    </Dialog>
  );
  return (
    <li>
      <Row
        icon={<IconBadge icon={icon} tone={tone} />}
        title={summary.length > 1 ? `${summary[0]}, and ${summary.length - 1} more` : summary[0]}
        detail={`${label} · ${formatTime(approvedAt)}`}
      >
        {stage === 'failed' && !resent && (
          <Button isPending={again.pending} onPress={() => again.run()}>
            Send anew
          </Button>
        )}
        <Button onPress={() => open(receipt)}>Receipt</Button>
      </Row>
      <FailureNotice failure={again.failure} />
    </li>
  );
}
