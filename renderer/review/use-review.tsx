import { useEffect, useRef } from 'react';
import type { Requested } from '../../shared/contract/call.ts';
import type { Outcome } from '../../shared/contract/signing.ts';
import { call } from '../api/call.ts';
import { useOverlays } from '../ui/overlays.tsx';
import { ReviewDialog } from './review-dialog.tsx';

/** The window's one way to a signature. It ends when the review is on screen. */
export function useReview() {
  const { open } = useOverlays();
  const present = useRef(false);
  useEffect(() => {
    present.current = true;
    return () => {
      present.current = false;
    };
  }, []);

  return async ({ requestId }: Requested, onSigned?: (outcome: Outcome) => void) => {
    // A draft can take seconds. Whoever has left meanwhile must not have a review land on something else.
    if (!present.current) return call('approvals.reject', { requestId });
    const shown = await call('approvals.show', { requestId });
    open(<ReviewDialog requestId={requestId} shown={shown} onSigned={onSigned} />);
  };
}
