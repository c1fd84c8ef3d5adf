import { useApiQuery } from '../api/hooks.ts';
import { isOpen } from '../proposals/proposal-status.ts';
import { ProposalsSection } from '../proposals/proposals-section.tsx';
import { Page } from '../ui/page.tsx';
import { Inbox } from './inbox.tsx';
import { SignatureLog } from './signature-log.tsx';

export function ApprovalsScreen() {
  const waiting = useApiQuery('bridge.waiting', {});
  const requests = useApiQuery('approvals.inbox', {});
  const proposals = useApiQuery('proposals.list', {});
  // "No request is waiting" would stand right above a proposal that is.
  const hasOnlyProposals = waiting + requests.length === 0 && proposals.some(isOpen);
  return (
    <Page title="Approvals">
      {!hasOnlyProposals && <Inbox />}
      <ProposalsSection />
      <SignatureLog />
    </Page>
  );
}
