import { ProposalsSection } from '../proposals/proposals-section.tsx';
import { Page } from '../ui/page.tsx';
import { Inbox } from './inbox.tsx';
import { PairedApps } from './paired-apps.tsx';
import { SignatureLog } from './signature-log.tsx';

export function ApprovalsScreen() {
  return (
    <Page title="Approvals">
      <Inbox />
      <ProposalsSection />
      <PairedApps />
      <SignatureLog />
    </Page>
  );
}
