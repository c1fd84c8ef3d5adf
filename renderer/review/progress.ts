import {
  CircleCheck,
  CircleHelp,
  CirclePause,
  CircleX,
  Clock,
  type LucideIcon,
  TimerOff,
} from 'lucide-react';
import type { Progress } from '../../shared/review.ts';
import type { Tone } from '../ui/notice.tsx';

interface Look {
  label: string;
  icon: LucideIcon;
  /** None while it is under way. */
  tone?: Tone;
}

export const PROGRESS_LOOKS: Record<Progress['state'], Look> = {
  sending: { label: 'Sending', icon: Clock },
  waiting: { label: 'Waiting for a block', icon: Clock },
  throttled: { label: 'Waiting for the rate limit', icon: Clock },
  paused: { label: 'Paused', icon: CirclePause, tone: 'caution' },
  confirmed: { label: 'Confirmed', icon: CircleCheck, tone: 'accent' },
  unknown: { label: 'Not known yet', icon: CircleHelp, tone: 'caution' },
  rejected: { label: 'Rejected', icon: CircleX, tone: 'danger' },
  expired: { label: 'Expired', icon: TimerOff, tone: 'danger' },
};
