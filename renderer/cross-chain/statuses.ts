import { CircleCheck, Clock, Hourglass, TriangleAlert, Undo2 } from 'lucide-react';
import type { ComponentType } from 'react';
import type { CrossChainTransferView } from '../../shared/contract/cross-chain.ts';
import type { Tone } from '../ui/notice.tsx';
import { Spinner } from '../ui/progress.tsx';

export const TRANSFER_STATUSES: Record<
  CrossChainTransferView['progress']['state'],
  [label: string, icon: ComponentType, tone?: Tone]
> = {
  'left to another': ['Begun elsewhere', Clock],
  moving: ['On its way', Spinner],
  closing: ['Arrived', Spinner],
  returning: ['On its way back', Spinner],
  'held up': ['Held up', TriangleAlert, 'caution'],
  overdue: ['Overdue', TriangleAlert, 'caution'],
  unclaimed: ['Not claimed yet', Hourglass, 'caution'],
  arrived: ['Arrived', CircleCheck, 'accent'],
  refunded: ['Refunded', Undo2, 'accent'],
};
