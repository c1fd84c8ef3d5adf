import type { ProposalView } from '../../shared/contract/proposals.ts';
import { visible } from '../../shared/text.ts';
import type { ShowReview } from '../review/use-review.ts';
import { Button } from '../ui/button.tsx';
import { NetworkBadge } from '../ui/network.tsx';
import { Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { IconBadge, Row } from '../ui/page.tsx';
import { ProposalDialog } from './proposal-dialog.tsx';
import { expiryText, isOpen, proposalStatus } from './proposal-status.ts';

export function ProposalRow({ proposal, review }: { proposal: ProposalView; review: ShowReview }) {
  const { id, chain } = proposal;
  const { open } = useOverlays();
  const { label, icon, tone } = proposalStatus(proposal);
  const [first, ...more] = proposal.review.effects;
  const title = `${visible(first?.sentence ?? 'A transaction')}${more.length > 0 ? `, and ${more.length} more` : ''}`;
  return (
    <Row
      icon={<IconBadge icon={icon} tone={tone} />}
      title={
        <>
          {title}
          <Tag tone={tone}>{label}</Tag>
        </>
      }
      detail={isOpen(proposal) && expiryText(proposal)}
    >
      {chain ? <NetworkBadge kind={chain.network.kind} /> : <Tag>Offline</Tag>}
      <Button
        aria-label={`Details: ${title}`}
        onPress={() => open(<ProposalDialog id={id} review={review} />)}
      >
        Details
      </Button>
    </Row>
  );
}
