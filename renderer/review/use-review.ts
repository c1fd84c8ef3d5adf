import { createContext, use, useEffect, useRef } from 'react';
import type { Requested } from '../../shared/contract/call.ts';
import type { Outcome } from '../../shared/contract/signing.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { type Overlays, useOverlays } from '../ui/overlays.tsx';

/** Ends when the review is on screen. `onDecline` is for a colleague's proposal, where a refusal can be told to the team. */
export type ShowReview = (
  requested: Requested,
  onSigned?: (outcome: Outcome) => void,
  onDecline?: () => void,
) => Promise<void>;

/** The review's dialog shows what any feature's approval leads to, so it stands above them and is handed down. */
export const ReviewContext = createContext<((overlays: Overlays) => ShowReview) | null>(null);

/** The window's one way to a signature. */
export function useReview(): ShowReview {
  const overlays = useOverlays();
  const showReviewIn = use(ReviewContext);
  const isMounted = useRef(false);
  useEffect(() => {
    isMounted.current = true;
    return () => {
      isMounted.current = false;
    };
  }, []);
  if (!showReviewIn) throw new Error('A review needs a ReviewContext above it.');

  // A draft can take seconds. Whoever has left meanwhile must not have a review land on something else.
  return (requested, ...handlers) =>
    isMounted.current
      ? showReviewIn(overlays)(requested, ...handlers)
      : call('approvals.reject', { requestId: requested.requestId });
}

/** An action that has main draft something, and shows its review. */
export function useReviewAction<Argument = void>(draft: (argument: Argument) => Promise<Requested>) {
  const review = useReview();
  return useAction(async (argument: Argument) => review(await draft(argument)));
}
