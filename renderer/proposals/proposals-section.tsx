import './proposals.css';
import { FileSignature, FileUp } from 'lucide-react';
import { DropZone } from 'react-aria-components';
import type { OpenedProposal, ProposalView } from '../../shared/contract/proposals.ts';
import { useApiQuery } from '../api/hooks.ts';
import { useReview } from '../review/use-review.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { useClose, useOverlays } from '../ui/overlays.tsx';
import { IconBadge, Row, Section } from '../ui/page.tsx';
import { type LoadSources, OpenRequestForm, sourcesOfDrop } from './open-request-form.tsx';
import { ProposalDialog } from './proposal-dialog.tsx';
import { ProposalRow } from './proposal-row.tsx';
import { isOpen } from './proposal-status.ts';

export function ProposalsSection() {
  const proposals = useApiQuery('proposals.list', {});
  const { open } = useOverlays();
  const review = useReview();
  const show = (opened: OpenedProposal) => open(<ProposalDialog {...opened} review={review} />);
  const rank = (proposal: ProposalView) => (isOpen(proposal) ? Number(proposal.isDiscarded) : 2);
  return (
    <DropZone
      aria-label="Drop a request"
      className="drop-target"
      onDrop={(drop) => open(<OpenRequestDialog dropped={sourcesOfDrop(drop)} onOpened={show} />)}
    >
      <Section
        title="Co-signing"
        actions={
          <Button variant="quiet" icon={FileUp} onPress={() => open(<OpenRequestDialog onOpened={show} />)}>
            Open a request
          </Button>
        }
      >
        {proposals.length === 0 && (
          <Row
            icon={<IconBadge icon={FileSignature} />}
            title="No proposals"
            detail="What this wallet cannot sign alone waits here for the others. Drop a file here that someone asks you to sign."
          />
        )}
        {proposals
          .toSorted((a, b) => rank(a) - rank(b) || (isOpen(a) ? 0 : b.createdAt - a.createdAt))
          .map((proposal) => (
            <ProposalRow key={proposal.id} proposal={proposal} review={review} />
          ))}
      </Section>
    </DropZone>
  );
}

export function OpenRequestDialog(props: { dropped?: LoadSources; onOpened(opened: OpenedProposal): void }) {
  const close = useClose();
  return (
    <Dialog wide title="Open a request">
      <OpenRequestForm {...props} onCancel={() => close?.()} />
    </Dialog>
  );
}
