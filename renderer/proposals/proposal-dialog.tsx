import { useState } from 'react';
import type { OpenedProposal } from '../../shared/contract/proposals.ts';
import { visible } from '../../shared/text.ts';
import { useApiQuery } from '../api/hooks.ts';
import { Effects, TechnicalDetails } from '../review/effects.tsx';
import { PaymentList } from '../review/payments.tsx';
import { ProposerWords } from '../review/proposer-words.tsx';
import type { ShowReview } from '../review/use-review.ts';
import { ReviewWarnings, StandingAdvice } from '../review/warnings.tsx';
import { Dialog, DialogMessage } from '../ui/dialog.tsx';
import { ChainBanner, OfflineBanner } from '../ui/network.tsx';
import { Notice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { QueryBoundary } from '../ui/query-boundary.tsx';
import { StatusPanel } from '../ui/status-panel.tsx';
import { ExternalSignatureForm } from './external-signature-form.tsx';
import { OpenRequestForm } from './open-request-form.tsx';
import { ProposalActions } from './proposal-actions.tsx';
import { isOpen, proposalStatus } from './proposal-status.ts';
import { SignatureCounts } from './signature-counts.tsx';

interface Props {
  id: string;
  /** What the copy that was just opened has added. */
  news?: string | null;
  /** Left out where the wallet has just done its part. */
  review?: ShowReview | undefined;
}

export function ProposalDialog({ id, news, review }: Props) {
  const banner = (
    <QueryBoundary>
      <ProposalBanner id={id} />
    </QueryBoundary>
  );
  return (
    <Dialog wide title="Proposal" banner={banner}>
      {news && <Notice tone="info">{visible(news)}</Notice>}
      <LiveProposal id={id} review={review} />
    </Dialog>
  );
}

function ProposalBanner({ id }: Props) {
  const proposal = useApiQuery('proposals.get', { id });
  if (!proposal) return null;
  return proposal.chain ? (
    <ChainBanner chain={proposal.chain} />
  ) : (
    <OfflineBanner chainRid={proposal.chainRid} />
  );
}

export function LiveProposal({ id, review }: Props) {
  const proposal = useApiQuery('proposals.get', { id });
  const { open } = useOverlays();
  const [adding, setAdding] = useState<'copy' | 'signature'>();
  const back = () => setAdding(undefined);
  const show = (opened: OpenedProposal) => open(<ProposalDialog {...opened} review={review} />);
  if (!proposal) {
    return <DialogMessage>This is a proposal no more: it has been sent or removed.</DialogMessage>;
  }
  if (adding === 'copy') return <OpenRequestForm onOpened={show} onCancel={back} />;
  if (adding === 'signature')
    return <ExternalSignatureForm proposal={proposal} onAdded={show} onBack={back} />;

  const { team } = proposal;
  const { payments } = proposal.review;
  const { next, ...status } = proposalStatus(proposal);
  return (
    <>
      <Effects review={proposal.review}>
        <StatusPanel {...status}>{next}</StatusPanel>
        {isOpen(proposal) && <ReviewWarnings warnings={proposal.review.warnings} />}
        {team?.declines.map(({ member, reason }) => (
          <Notice key={member} tone="caution">
            {member === null ? 'You' : visible(member)} declined{reason ? `: “${visible(reason)}”` : '.'}
          </Notice>
        ))}
        {payments && <PaymentList page={payments} />}
        {team && <ProposerWords {...team} proposer={team.isOwn ? null : team.proposer} />}
      </Effects>
      {/* The copy that was sent had signatures which this one may lack. */}
      {proposal.state !== 'confirmed' && <SignatureCounts proposal={proposal} />}
      {isOpen(proposal) && <StandingAdvice warnings={proposal.review.warnings} />}
      <TechnicalDetails review={proposal.review} />
      <ProposalActions proposal={proposal} review={review} onAdd={setAdding} />
    </>
  );
}
