import type { ProposalView } from '../../shared/contract/proposals.ts';
import { call } from '../api/call.ts';
import { FormDialog } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { hasDeclined, proposalTitle } from './proposal-status.ts';

/** Gives what asks for the user's reason, unless the proposal is not theirs to decline. */
export function useDecline(proposal: ProposalView): (() => void) | undefined {
  const { team, canSign } = proposal;
  const { open } = useOverlays();
  const canDecline = team && !team.isOwn && canSign && !hasDeclined(proposal);
  return canDecline ? () => open(<DeclineDialog proposal={proposal} />) : undefined;
}

function DeclineDialog({ proposal }: { proposal: ProposalView }) {
  return (
    <FormDialog
      title="Decline the proposal"
      action="Decline"
      onSubmit={(field) => call('proposals.decline', { id: proposal.id, reason: field('reason') })}
    >
      <p className="muted">{proposalTitle(proposal)}</p>
      <Field
        name="reason"
        label="Reason"
        autoFocus
        hint="The whole team sees it. Declining does not stop others from signing, and you can still change your mind."
      />
    </FormDialog>
  );
}
