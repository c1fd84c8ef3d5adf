import { ProposalsSection } from '../proposals/proposals-section.tsx';
import { Page } from '../ui/page.tsx';
import { Apps } from './apps.tsx';
import { Inbox } from './inbox.tsx';
import { Log } from './log.tsx';

export function ApprovalsScreen() {
  return (
    <Page title="Approvals">
      <Inbox />
      <ProposalsSection />
      <Apps />
      <Log />
    </Page>
  );
}
