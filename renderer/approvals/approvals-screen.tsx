import { useApiQuery } from '../api/hooks.ts';
import { ProposalsSection } from '../proposals/proposals-section.tsx';
import { Page } from '../ui/page.tsx';
import { Inbox } from './inbox.tsx';
import { SignatureLog } from './signature-log.tsx';

export function ApprovalsScreen() {
  const waiting = useApiQuery('bridge.waiting', {});
  const requests = useApiQuery('approvals.inbox', {});
  const proposals = useApiQuery('proposals.list', {});
  // "No request is waiting" would stand right above one that is.
  const isOnlyTeamWaiting =
    waiting + requests.length === 0 && proposals.some(({ team, canSign }) => team && canSign);
  return (
    <Page title="Approvals">
      {!isOnlyTeamWaiting && <Inbox />}
      <ProposalsSection />
      <SignatureLog />
    </Page>
  );
}
