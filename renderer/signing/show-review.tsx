import type { Requested } from '../../shared/contract/call.ts';
import type { OpenedProposal } from '../../shared/contract/proposals.ts';
import { call } from '../api/call.ts';
import { NewProposalDialog } from '../proposals/new-proposal-dialog.tsx';
import { ProposalDialog } from '../proposals/proposal-dialog.tsx';
import type { ShowReview } from '../review/use-review.ts';
import type { Overlays } from '../ui/overlays.tsx';
import { ReviewDialog } from './review-dialog.tsx';

/** What this wallet cannot sign alone is first made into a proposal. */
export function showReviewIn({ open }: Overlays): ShowReview {
  return async ({ requestId, offer }, onSigned, onDecline) => {
    async function show({ requestId }: Requested) {
      const shown = await call('approvals.show', { requestId });
      open(<ReviewDialog requestId={requestId} shown={shown} onSigned={onSigned} onDecline={onDecline} />);
    }
    function onDrafted(drafted: Requested | OpenedProposal, isForTeam: boolean) {
      if ('requestId' in drafted) return show(drafted);
      onSigned?.({ kind: 'proposal', id: drafted.id });
      return isForTeam ? undefined : open(<ProposalDialog id={drafted.id} />);
    }
    if (offer) open(<NewProposalDialog requestId={requestId} offer={offer} onDrafted={onDrafted} />);
    else await show({ requestId });
  };
}
