import { ProposalsSection } from '../proposals/proposals-section.tsx';
import { TeamsSection } from '../teams/teams-section.tsx';
import { Page } from '../ui/page.tsx';
import { ConnectedApps } from './connected-apps.tsx';
import { Inbox } from './inbox.tsx';
import { SignatureLog } from './signature-log.tsx';

export function ApprovalsScreen() {
  return (
    <Page title="Approvals">
      <Inbox />
      <ProposalsSection />
      <TeamsSection />
      <ConnectedApps />
      <SignatureLog />
    </Page>
  );
}
