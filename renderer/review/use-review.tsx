import { useEffect, useRef } from 'react';
import type { Requested } from '../../shared/contract/call.ts';
import type { Opened } from '../../shared/contract/proposals.ts';
import type { Outcome } from '../../shared/contract/signing.ts';
import { call } from '../api/call.ts';
import { OfferDialog } from '../proposals/offer-dialog.tsx';
import { ProposalDialog } from '../proposals/proposal-dialog.tsx';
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

  return async ({ requestId, offer }: Requested, onSigned?: (outcome: Outcome) => void) => {
    // A draft can take seconds. Whoever has left meanwhile must not have a review land on something else.
    if (!present.current) return call('approvals.reject', { requestId });
    async function show({ requestId }: Requested) {
      const shown = await call('approvals.show', { requestId });
      open(<ReviewDialog requestId={requestId} shown={shown} onSigned={onSigned} />);
    }
    function goOn(drafted: Requested | Opened) {
      if ('requestId' in drafted) return show(drafted);
      onSigned?.({ kind: 'proposal', id: drafted.id });
      return open(<ProposalDialog id={drafted.id} />);
    }
    if (offer) open(<OfferDialog requestId={requestId} offer={offer} onDrafted={goOn} />);
    else await show({ requestId });
  };
}
