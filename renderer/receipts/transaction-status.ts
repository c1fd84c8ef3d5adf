import { CircleCheck, CircleHelp, CirclePause, CircleX, Clock, Forward, TimerOff, Undo2 } from 'lucide-react';
import { Cause } from '../../shared/errors.ts';
import type { Progress } from '../../shared/review.ts';
import type { Status } from '../ui/status-panel.tsx';

const STATUSES: Record<Progress['state'], Status> = {
  sending: { label: 'Sending', icon: Clock },
  waiting: { label: 'Waiting for a block', icon: Clock },
  throttled: { label: 'Waiting for the rate limit', icon: Clock },
  checking: { label: 'In a block, checking', icon: Clock },
  paused: { label: 'Paused', icon: CirclePause, tone: 'caution' },
  confirmed: { label: 'Confirmed', icon: CircleCheck, tone: 'accent' },
  unknown: { label: 'Not known yet', icon: CircleHelp, tone: 'caution' },
  rejected: { label: 'Rejected', icon: CircleX, tone: 'danger' },
  expired: { label: 'Expired', icon: TimerOff, tone: 'danger' },
};

const BY_CAUSE: Record<string, Status> = {
  [Cause.spent]: { label: 'Used up', icon: Forward, tone: 'accent' },
  [Cause.undone]: { label: 'Undone', icon: Undo2, tone: 'danger' },
  [Cause.revived]: { label: 'Can still go through', icon: CircleHelp, tone: 'caution' },
};

export const AWAITS_PROGRAM: Status = { label: 'Needs a signature', icon: Clock, tone: 'caution' };

/** What was handed back is neither paused nor, once its key has moved on, known to have failed. */
export function transactionStatus(progress: Progress, handedBack = false): Status {
  if (handedBack && progress.state === 'paused')
    return { label: 'Signed, not sent by Latchkey', icon: Forward, tone: 'accent' };
  if (progress.state === 'confirmed' && !progress.proven)
    return { ...STATUSES.confirmed, label: 'Confirmed according to the nodes' };
  return ('cause' in progress && BY_CAUSE[progress.cause.name]) || STATUSES[progress.state];
}
