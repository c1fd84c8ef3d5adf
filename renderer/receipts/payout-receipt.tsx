import { CircleAlert, CircleCheck, CirclePause, Clock, FileSignature, FileSpreadsheet } from 'lucide-react';
import type { ChainView } from '../../shared/contract/networks.ts';
import type { PayoutSummary, PayoutView } from '../../shared/contract/payouts.ts';
import { formatCount, pluralize } from '../../shared/plural.ts';
import { formatTime } from '../../shared/time.ts';
import { useApiQuery } from '../api/hooks.ts';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { ChainBanner } from '../ui/network.tsx';
import { FailureText } from '../ui/notice.tsx';
import { IconBadge } from '../ui/page.tsx';
import { Spinner } from '../ui/progress.tsx';
import type { Status } from '../ui/status-panel.tsx';
import { UnprovenNotice } from './unproven-notice.tsx';

export function rowCount({ counts }: PayoutSummary): number {
  return Object.values(counts).reduce((sum, rows) => sum + rows);
}

export function payoutStatus({ counts, undelivered }: PayoutSummary): Status {
  if (counts.unsigned > 0) return { label: 'Not signed', icon: FileSpreadsheet };
  if (counts.sending > 0 || (counts.queued > 0 && counts.stalled === 0))
    return { label: 'Paying', icon: Clock };
  if (counts.stalled > 0) return { label: 'Halted', icon: CirclePause, tone: 'caution' };
  if (counts.proposed > 0) return { label: 'Proposed', icon: FileSignature, tone: 'caution' };
  if (counts.failed > 0)
    return { label: counts.paid > 0 ? 'Partly paid' : 'Not paid', icon: CircleAlert, tone: 'danger' };
  if (undelivered.unclaimed + undelivered.recalled > 0)
    return { label: 'Sent, not all received', icon: CircleAlert, tone: 'caution' };
  return { label: 'Paid', icon: CircleCheck, tone: 'accent' };
}

/** How far a signed payout has come, and what holds it up. */
export function PayoutStatusPanel({ payout }: { payout: PayoutView }) {
  const { counts, setback, proposed, delay } = payout;
  const { label, icon, tone } = payoutStatus(payout);
  const size = rowCount(payout);
  const received = counts.paid - payout.undelivered.unclaimed - payout.undelivered.recalled;
  return (
    <>
      <div className="status-panel">
        <IconBadge icon={tone ? icon : Spinner} tone={tone} />
        <div className="stack tight grow">
          <div className="inline">
            <strong role="status" className="grow">
              {label}
            </strong>
            <span className="muted">
              {formatCount(received)} of {pluralize(size, 'row')} paid
            </span>
          </div>
          <progress aria-label="Rows paid" value={counts.paid} max={size} />
          <div className="stack tight muted">
            {!tone &&
              (delay ? (
                <FailureText failure={delay} />
              ) : (
                <p>It goes on while the wallet is locked, and after a restart.</p>
              ))}
            {tone && setback && <FailureText failure={setback.cause} />}
            {tone && !setback && proposed?.halt && <FailureText failure={proposed.halt} />}
            {tone && proposed && (
              <p>A proposal holds {pluralize(counts.proposed, 'row')}. It pays once it is signed and sent.</p>
            )}
            {tone && setback?.state === 'stalled' && (
              <p>
                {pluralize(counts.stalled, 'row')} can still be paid by what you signed. A new signature is
                offered once the chain has a block later than{' '}
                {setback.deadline === null ? 'the deadline' : formatTime(setback.deadline)}.
              </p>
            )}
          </div>
        </div>
      </div>
      {counts.sending + counts.stalled > 0 && <UnprovenNotice chainRid={payout.from.chainRid} />}
    </>
  );
}

export function PayoutReceiptDialog({ id, chain }: { id: string; chain: ChainView }) {
  return (
    <Dialog wide title="Receipt" banner={<ChainBanner chain={chain} />}>
      <PayoutReceipt id={id} />
    </Dialog>
  );
}

/** What follows the approval, in the review's dialog. */
export function PayoutReceipt({ id }: { id: string }) {
  const payout = useApiQuery('payouts.get', { id });
  return (
    <>
      {payout && <PayoutStatusPanel payout={payout} />}
      <DoneActions />
    </>
  );
}
