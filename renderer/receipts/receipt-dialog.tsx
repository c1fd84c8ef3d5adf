import { RotateCw } from 'lucide-react';
import type { ChainView } from '../../shared/contract/networks.ts';
import type { TxRid } from '../../shared/ids.ts';
import type { Progress, Receipt } from '../../shared/review.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { CrossChainTransfersOf } from '../cross-chain/transfer-row.tsx';
import { TransactionProof } from '../proofs/transaction-proof.tsx';
import { Effects, TechnicalDetails } from '../review/effects.tsx';
import { Button } from '../ui/button.tsx';
import { Dialog, DialogMessage, DoneActions } from '../ui/dialog.tsx';
import { CopyableId } from '../ui/id.tsx';
import { ChainBanner } from '../ui/network.tsx';
import { FailureNotice, FailureText, Notice } from '../ui/notice.tsx';
import { DescriptionItem, DescriptionList } from '../ui/page.tsx';
import { StatusPanel } from '../ui/status-panel.tsx';
import { CountersignForm } from './countersign-form.tsx';
import { transactionStatus } from './transaction-status.ts';
import { UnprovenNotice } from './unproven-notice.tsx';

/** Follows a signed transaction for as long as it is open. Closing it stops nothing. */
export function ReceiptDialog({ txRid, chain }: { txRid: TxRid; chain: ChainView }) {
  return (
    <Dialog wide title="Receipt" banner={<ChainBanner chain={chain} />}>
      <LiveReceipt txRid={txRid} />
    </Dialog>
  );
}

export function LiveReceipt({ txRid }: { txRid: TxRid }) {
  const receipt = useApiQuery('activity.receipt', { txRid });
  const retry = useAction(() => call('activity.retry', { txRid }));
  if (!receipt) {
    return <DialogMessage>The wallet no longer has a record of this transaction.</DialogMessage>;
  }
  const { review, progress, canRetry } = receipt;
  if (receipt.awaitsProgram) {
    return (
      <>
        <Effects review={review} />
        <CountersignForm txRid={txRid} deadline={review.deadline} />
      </>
    );
  }
  return (
    <>
      <TransactionStatusPanel progress={progress} handedBack={receipt.handedBack} />
      {progress.state === 'confirmed' && progress.alterations && (
        <Notice tone="danger">The app did not do what it said. {progress.alterations.join(' ')}</Notice>
      )}
      <MayStillLandNotice receipt={receipt} />
      {receipt.live && review.chainRid && <UnprovenNotice chainRid={review.chainRid} />}
      <CrossChainTransfersOf txRid={txRid} />
      <Effects review={review} />
      <DescriptionList>
        <DescriptionItem label="Transaction">
          <CopyableId id={progress.state === 'confirmed' ? progress.txRid : txRid} what="transaction id" />
        </DescriptionItem>
      </DescriptionList>
      {progress.state === 'confirmed' && review.chainRid && (
        <TransactionProof chainRid={review.chainRid} txRid={progress.txRid} wasProven={progress.proven} />
      )}
      <TechnicalDetails review={review} />
      <FailureNotice failure={retry.failure} />
      <DoneActions>
        {canRetry && (
          <>
            <span className="small grow">Sending the same transaction again cannot pay twice.</span>
            <Button icon={RotateCw} isPending={retry.pending} onPress={() => retry.run()}>
              {progress.state === 'paused' ? 'Send now' : 'Send again'}
            </Button>
          </>
        )}
      </DoneActions>
    </>
  );
}

export function TransactionStatusPanel({
  progress,
  handedBack,
}: {
  progress: Progress;
  handedBack?: boolean;
}) {
  return (
    <StatusPanel {...transactionStatus(progress, handedBack)}>
      {handedBack && progress.state === 'paused' ? (
        'Whoever asked has the signature, and sends it. Latchkey watches the chain for it.'
      ) : (
        <Explanation progress={progress} />
      )}
    </StatusPanel>
  );
}

function Explanation({ progress }: { progress: Progress }) {
  switch (progress.state) {
    case 'sending':
    case 'waiting':
      return 'You can close this. Latchkey follows it under Activity, also after a restart.';
    case 'throttled':
      return 'The account has used up its rate limit for now. Latchkey sends this as soon as the chain allows another transaction. You can close this.';
    case 'checking':
      return 'A node says that it is in a block. Latchkey calls it confirmed once it has checked the block’s signatures. Do not pay it again meanwhile.';
    case 'paused':
      return 'It is signed, and this wallet does not send it unasked.';
    case 'confirmed':
      return `In block ${progress.height}, ${formatTime(progress.timestamp)}`;
    case 'unknown':
    case 'rejected':
    case 'expired':
      return <FailureText failure={progress.cause} />;
  }
}

/** A signature cannot be taken back, so what looks like a failure may still pay. */
function MayStillLandNotice({ receipt: { live, provisional, progress, review } }: { receipt: Receipt }) {
  if (!('cause' in progress) && progress.state !== 'paused') return null;
  if (provisional) {
    return (
      <Notice tone="caution">
        This is only the nodes’ word. Latchkey keeps checking for a day, and warns you before you pay the same
        again.
      </Notice>
    );
  }
  if (!live) return null;
  return (
    <Notice tone="caution">
      What you signed can still take effect
      {review.deadline !== null && ` until ${formatTime(review.deadline)}`}. If you make a new transaction in
      its place, both may go through.
    </Notice>
  );
}
