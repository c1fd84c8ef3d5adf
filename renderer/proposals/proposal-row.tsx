import type { ProposalView } from '../../shared/contract/proposals.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import type { ShowReview } from '../review/use-review.ts';
import { Button } from '../ui/button.tsx';
import { RowNetworkBadge } from '../ui/network.tsx';
import { FailureNotice, Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { IconBadge, Row } from '../ui/page.tsx';
import { useDecline } from './decline-dialog.tsx';
import { ProposalDialog } from './proposal-dialog.tsx';
import { expiryText, isOpen, proposalStatus, proposalTitle } from './proposal-status.ts';

export function ProposalRow({ proposal, review }: { proposal: ProposalView; review: ShowReview }) {
  const { id, chain, team, canSign } = proposal;
  const decline = useDecline(proposal);
  const sign = useAction(async () => review(await call('proposals.sign', { id }), undefined, decline));
  const { open } = useOverlays();
  const { label, icon, tone } = proposalStatus(proposal);
  const title = proposalTitle(proposal);
  const details = [
    team &&
      `${team.isOwn ? 'You' : (team.proposer ?? team.name)}${team.title ? `: “${team.title}”` : ' proposed it'}`,
    ...(team?.declines ?? []).map(
      ({ member, reason }) =>
        member && `${member} declined${reason && isOpen(proposal) ? `: “${reason}”` : ''}`,
    ),
    isOpen(proposal) && team?.isPosted === false && 'Not posted yet',
    isOpen(proposal) && expiryText(proposal),
  ].filter(Boolean);
  return (
    <Row
      icon={<IconBadge icon={icon} tone={tone} />}
      title={
        <>
          {title}
          <Tag tone={tone}>{label}</Tag>
        </>
      }
      detail={
        details.length > 0 && (
          <>
            {visible(details.join(' · '))}
            <FailureNotice failure={sign.failure} />
          </>
        )
      }
    >
      {chain ? <RowNetworkBadge kind={chain.network.kind} /> : <Tag>Offline</Tag>}
      <Button
        aria-label={`Details: ${title}`}
        onPress={() => open(<ProposalDialog id={id} review={review} />)}
      >
        Details
      </Button>
      {team && canSign && (
        <Button variant="primary" isPending={sign.pending} onPress={() => sign.run()}>
          Review and sign
        </Button>
      )}
    </Row>
  );
}
