import { useState } from 'react';
import type { Opened } from '../../shared/contract/proposals.ts';
import { visible } from '../../shared/text.ts';
import { useAnswer } from '../api/hooks.ts';
import { Effects, Operations } from '../review/effects.tsx';
import type { ShowReview } from '../review/use-review.ts';
import { Boundary } from '../ui/boundary.tsx';
import { DeadEnd, Dialog } from '../ui/dialog.tsx';
import { ChainBand, OfflineBand } from '../ui/network.tsx';
import { Notice, Warnings } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { Standing } from '../ui/standing.tsx';
import { OpenRequestForm } from './open-request-form.tsx';
import { OtherSignerForm } from './other-signer-form.tsx';
import { ProposalActions } from './proposal-actions.tsx';
import { isOpen, standingOf } from './standing.ts';
import { Tallies } from './tallies.tsx';

interface Props {
  id: string;
  /** What the copy that was just opened has added. */
  news?: string | null;
  /** Left out where the wallet has just done its part. */
  review?: ShowReview | undefined;
}

export function ProposalDialog({ id, news, review }: Props) {
  const band = (
    <Boundary>
      <Band id={id} />
    </Boundary>
  );
  return (
    <Dialog wide title="Proposal" band={band}>
      {news && <Notice tone="info">{visible(news)}</Notice>}
      <LiveProposal id={id} review={review} />
    </Dialog>
  );
}

function Band({ id }: Props) {
  const proposal = useAnswer('proposals.get', { id });
  if (!proposal) return null;
  return proposal.chain ? <ChainBand chain={proposal.chain} /> : <OfflineBand chainRid={proposal.chainRid} />;
}

export function LiveProposal({ id, review }: Props) {
  const proposal = useAnswer('proposals.get', { id });
  const { open } = useOverlays();
  const [adding, setAdding] = useState<'copy' | 'signature'>();
  const back = () => setAdding(undefined);
  const show = (opened: Opened) => open(<ProposalDialog {...opened} review={review} />);
  if (!proposal) {
    return <DeadEnd>This is a proposal no more: it has been sent or removed.</DeadEnd>;
  }
  if (adding === 'copy') return <OpenRequestForm onOpened={show} onCancel={back} />;
  if (adding === 'signature') return <OtherSignerForm proposal={proposal} onAdded={show} onBack={back} />;

  const { next, ...look } = standingOf(proposal);
  return (
    <>
      <Standing {...look}>{next}</Standing>
      {isOpen(proposal) && <Warnings warnings={proposal.review.warnings} />}
      <Effects review={proposal.review} />
      <Tallies proposal={proposal} />
      <Operations review={proposal.review} />
      <ProposalActions proposal={proposal} review={review} onAdd={setAdding} />
    </>
  );
}
