import { Inbox as InboxIcon } from 'lucide-react';
import type { PairingView } from '../../shared/contract/bridge.ts';
import { type InboxItem, requesterTitle } from '../../shared/contract/signing.ts';
import type { SitePrompt } from '../../shared/contract/sites.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { RequesterIcon, RequesterName } from '../review/requester.tsx';
import { TargetTag } from '../review/target.tsx';
import { useReview } from '../review/use-review.ts';
import { Button } from '../ui/button.tsx';
import { FailureNotice, Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { IconBadge, Row, Section } from '../ui/page.tsx';
import { PairDialog } from './pair-dialog.tsx';
import { AddChainDialog, ConnectDialog } from './site-prompts.tsx';

/** Nothing opens by itself: a request must not be able to put a button under the pointer. */
export function Inbox() {
  const pairings = useApiQuery('bridge.pairings', {});
  const prompts = useApiQuery('sites.prompts', {});
  const requests = useApiQuery('approvals.inbox', {});
  const show = useReview();
  const review = useAction(({ requestId }: InboxItem) => show({ requestId }));
  const rejectAll = useAction(() =>
    Promise.all(requests.map(({ requestId }) => call('approvals.reject', { requestId }))),
  );
  return (
    <>
      <FailureNotice failure={review.failure ?? rejectAll.failure} />
      <Section
        title="Waiting for you"
        actions={
          requests.length > 1 && (
            <Button variant="quiet" onPress={() => rejectAll.run()}>
              Reject all {requests.length}
            </Button>
          )
        }
      >
        {pairings.map((pairing) => (
          <PairingRow key={pairing.id} pairing={pairing} />
        ))}
        {prompts.map((prompt) => (
          <PromptRow key={prompt.id} prompt={prompt} />
        ))}
        {requests.map((request) => (
          <RequestRow key={request.requestId} request={request} onReview={() => review.run(request)} />
        ))}
        {pairings.length + prompts.length + requests.length === 0 && (
          <Row
            icon={<IconBadge icon={InboxIcon} />}
            title="No request is waiting"
            detail="When a connected dapp or script asks for a signature, it shows here. Your keys never leave Latchkey."
          />
        )}
      </Section>
    </>
  );
}

function PairingRow({ pairing }: { pairing: PairingView }) {
  const { open } = useOverlays();
  const { requester } = pairing;
  return (
    <Row
      icon={<RequesterIcon requester={requester} />}
      title={`${requesterTitle(requester)} asks to be paired`}
      detail={<RequesterName requester={requester} />}
    >
      <Button variant="primary" onPress={() => open(<PairDialog pairing={pairing} />)}>
        Pair…
      </Button>
    </Row>
  );
}

function PromptRow({ prompt }: { prompt: SitePrompt }) {
  const { open } = useOverlays();
  const connects = prompt.kind === 'connect';
  return (
    <Row
      icon={<RequesterIcon requester={prompt} />}
      title={`${prompt.origin} ${connects ? 'asks to connect' : 'needs a chain that you have not added'}`}
      detail="In your browser, through the extension"
    >
      <Button
        variant="primary"
        onPress={() =>
          open(connects ? <ConnectDialog prompt={prompt} /> : <AddChainDialog prompt={prompt} />)
        }
      >
        {connects ? 'Connect…' : 'Add it…'}
      </Button>
    </Row>
  );
}

function RequestRow({ request, onReview }: { request: InboxItem; onReview: () => void }) {
  const { requester, target, summary, severity, expiresAt } = request;
  return (
    <Row
      icon={<RequesterIcon requester={requester} />}
      title={
        <>
          {visible(summary)}
          {severity && <Tag tone={severity}>{severity === 'danger' ? 'Danger' : 'Caution'}</Tag>}
        </>
      }
      detail={
        <>
          {requester.origin ?? <RequesterName requester={requester} />} · until {formatTime(expiresAt)}
        </>
      }
    >
      <TargetTag target={target} />
      <Button variant="primary" onPress={onReview}>
        Review
      </Button>
    </Row>
  );
}
