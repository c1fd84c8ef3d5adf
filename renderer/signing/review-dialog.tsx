import { useQuery } from '@tanstack/react-query';
import { CircleCheck } from 'lucide-react';
import { useEffect, useState } from 'react';
import { APPROVAL_DELAY_MS, type Outcome, type ShownRequest } from '../../shared/contract/signing.ts';
import { Cause } from '../../shared/errors.ts';
import { queryOf } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { BrowserWalletPrompt } from '../keys/browser-wallet.tsx';
import { PayoutLoadingMessage } from '../payouts/loading-message.tsx';
import { LiveProposal } from '../proposals/proposal-dialog.tsx';
import { PayoutReceipt } from '../receipts/payout-receipt.tsx';
import { LiveReceipt } from '../receipts/receipt-dialog.tsx';
import { SeveralReceipts } from '../receipts/several-receipts.tsx';
import { LiveBroadcast } from '../relays/live-broadcast.tsx';
import { CHECKLIST_TITLE, Checklist } from '../rescue/checklist.tsx';
import { BalanceChanges, Effects, SignersAndDeadline, TechnicalDetails } from '../review/effects.tsx';
import { Parts } from '../review/parts.tsx';
import { Payments } from '../review/payments.tsx';
import { ProposerWords } from '../review/proposer-words.tsx';
import { RequesterCard } from '../review/requester.tsx';
import { TargetBanner } from '../review/target.tsx';
import { ReviewWarnings, StandingAdvice } from '../review/warnings.tsx';
import { Button } from '../ui/button.tsx';
import { Checkbox } from '../ui/choice.tsx';
import { Dialog, DialogMessage, DoneActions } from '../ui/dialog.tsx';
import { FailureNotice, Notice } from '../ui/notice.tsx';
import { useClose, useOverlays } from '../ui/overlays.tsx';
import { StatusPanel } from '../ui/status-panel.tsx';

const OUTCOME_TITLES: Partial<Record<Outcome['kind'], string>> = {
  proposal: 'Proposal',
  rescue: CHECKLIST_TITLE,
};

interface Props {
  requestId: string;
  shown: ShownRequest;
  onSigned: ((outcome: Outcome) => void) | undefined;
  onDecline: (() => void) | undefined;
}

export function ReviewDialog({
  requestId,
  shown: { digest, requester, target, review, words },
  onSigned,
  onDecline,
}: Props) {
  const close = useClose();
  const { open } = useOverlays();
  const settled = useElapsed(APPROVAL_DELAY_MS);
  const [acknowledged, setAcknowledged] = useState(false);
  const approve = useAction(async () => {
    const outcome = await call('approvals.approve', { requestId, digest }).catch(reviewAgain);
    onSigned?.(outcome);
    return outcome;
  });
  const reject = useAction((next: (() => void) | undefined) =>
    call('approvals.reject', { requestId }).then(next),
  );
  const isWithdrawn = useHasLeftInbox(requestId, requester !== null);
  const dangerous = review.warnings.some(({ severity }) => severity === 'danger');

  /** A new dialog, so that the wait before approving and any acknowledgement begin anew. */
  async function reviewAgain(error: Error): Promise<never> {
    if (error.name === Cause.reviewAgain) {
      const shown = await call('approvals.show', { requestId });
      open(<ReviewDialog requestId={requestId} shown={shown} onSigned={onSigned} onDecline={onDecline} />);
    }
    throw error;
  }

  /** What an app asked for goes back to the inbox when it is put aside. */
  function dismiss() {
    if (approve.pending) return;
    if (requester) close?.();
    else reject.run(close);
  }

  if (approve.result) {
    return (
      <Dialog
        wide
        title={OUTCOME_TITLES[approve.result.kind] ?? 'Receipt'}
        banner={<TargetBanner target={target} />}
      >
        <OutcomeView outcome={approve.result} />
      </Dialog>
    );
  }
  if (isWithdrawn && !approve.pending && !reject.pending) {
    return (
      <Dialog title="No longer waiting" banner={<TargetBanner target={target} />}>
        <FailureNotice failure={approve.failure} />
        <DialogMessage>The app has withdrawn this request, or it has expired.</DialogMessage>
      </Dialog>
    );
  }
  return (
    <Dialog wide title="Review before signing" banner={<TargetBanner target={target} />} onDismiss={dismiss}>
      {requester && <RequesterCard requester={requester} />}
      <Effects review={review}>
        <ReviewWarnings warnings={review.warnings}>
          {/* Below the last danger, so that it cannot be ticked with one still out of sight. */}
          <Checkbox isSelected={acknowledged} isDisabled={approve.pending} onChange={setAcknowledged}>
            I have read the warning and accept the risk
          </Checkbox>
        </ReviewWarnings>
        {review.payments && <Payments requestId={requestId} first={review.payments} words={words} />}
        {words && <ProposerWords {...words} />}
      </Effects>
      <BalanceChanges review={review} />
      {review.parts ? <Parts parts={review.parts} /> : <SignersAndDeadline review={review} />}
      <StandingAdvice warnings={review.warnings} />
      <TechnicalDetails review={review} />
      <FailureNotice failure={approve.failure ?? reject.failure} />
      <BrowserWalletPrompt />
      <div className="actions">
        <div className="grow">
          {review.payments && approve.pending && <PayoutLoadingMessage />}
          {dangerous && !acknowledged && <p className="small">To approve, tick the box under the warning.</p>}
        </div>
        <Button isDisabled={approve.pending} onPress={() => reject.run(close)}>
          {onDecline ? 'Not now' : 'Reject'}
        </Button>
        {onDecline && (
          <Button isDisabled={approve.pending} onPress={() => reject.run(onDecline)}>
            Decline…
          </Button>
        )}
        <Button
          variant={dangerous ? 'danger' : 'primary'}
          isDisabled={!settled || (dangerous && !acknowledged)}
          isPending={approve.pending}
          onPress={() => approve.run()}
        >
          Approve and sign
        </Button>
      </div>
    </Dialog>
  );
}

function OutcomeView({ outcome }: { outcome: Outcome }) {
  switch (outcome.kind) {
    case 'registration':
      return (
        <>
          <StatusPanel label="The server has accepted your signature" icon={CircleCheck} tone="accent">
            Home shows the account as soon as the chain has it.
          </StatusPanel>
          <DoneActions />
        </>
      );
    case 'broadcast':
      return <LiveBroadcast id={outcome.id} />;
    case 'proposal':
      return <LiveProposal id={outcome.id} />;
    case 'payout':
      return <PayoutReceipt id={outcome.id} />;
    case 'rescue':
    case 'rotation':
      return <Checklist purpose={outcome.kind} />;
    case 'transaction':
      return <LiveReceipt txRid={outcome.txRid} />;
    case 'message':
      return (
        <>
          <Notice tone="info">Signed. The site has the signature now.</Notice>
          <DoneActions />
        </>
      );
    case 'transactions':
      return <SeveralReceipts parts={outcome.parts} />;
    case 'consent':
      return (
        <>
          <Notice tone="info">Signed. Whoever asked has your consent now, and sends the transaction.</Notice>
          <DoneActions />
        </>
      );
  }
}

/** Only an answer that is newer than the dialog counts, since a renewed request leaves the inbox for a moment. */
function useHasLeftInbox(requestId: string, isFromApp: boolean): boolean {
  const { data, isFetchedAfterMount } = useQuery({
    ...queryOf('approvals.inbox', {}),
    enabled: isFromApp,
    refetchOnMount: 'always',
  });
  return isFromApp && isFetchedAfterMount && data?.every((each) => each.requestId !== requestId) === true;
}

function useElapsed(milliseconds: number): boolean {
  const [elapsed, setElapsed] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setElapsed(true), milliseconds);
    return () => clearTimeout(timer);
  }, [milliseconds]);
  return elapsed;
}
