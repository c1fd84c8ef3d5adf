import './home.css';
import {
  ArrowDownLeft,
  ArrowUpRight,
  Coins,
  Eye,
  Plus,
  RadioTower,
  RefreshCw,
  Rows3,
  Users,
  Wallet,
} from 'lucide-react';
import { OpenAccountDialog } from '../access/registration/open-account-dialog.tsx';
import { PendingRegistrations } from '../access/registration/pending-registrations.tsx';
import { ActivityRow } from '../activity/activity-row.tsx';
import { Alarms } from '../alarms/alarms.tsx';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { WaitingRequests } from '../approvals/waiting.tsx';
import { NeedsAttention } from '../attention/needs-attention.tsx';
import { useNavigation } from '../navigation/navigation.ts';
import { NetworkPicker } from '../networks/network-picker.tsx';
import { UnfinishedRescue } from '../rescue/rescue-notice.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { StepDialog } from '../ui/dialog.tsx';
import { FailureNotice, Notice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { EmptyState, Page, Section } from '../ui/page.tsx';
import { AccountList } from './account-list.tsx';
import { isPracticeAccount } from './practice.ts';
import { PracticeGuide } from './practice-guide.tsx';
import { WatchForm } from './watch-form.tsx';

const LATEST_ROWS = 4;

export function HomeScreen() {
  const networks = useApiQuery('networks.list', {}).filter(({ enabled }) => enabled);
  const accounts = useApiQuery('accounts.list', {});
  const { keys, sealedKeys } = useApiQuery('keys.list', {});
  const { items, next } = useApiQuery('activity.list', { account: null, after: null });
  const { navigate } = useNavigation();
  const { open } = useOverlays();
  const refresh = useAction(() => call('accounts.refresh', {}));

  if (networks.length === 0) {
    return (
      <Page title="Home" layout="narrow">
        <p className="muted">No network is on. Choose one, and Latchkey looks for your accounts there.</p>
        <NetworkPicker />
      </Page>
    );
  }

  const hasSent =
    next !== null || items.some((item) => item.kind === 'movement' && item.movement.direction === 'out');
  const guided = keys.length > 0 && !hasSent && networks.every(({ kind }) => kind === 'sandbox');
  return (
    <Page
      title="Home"
      actions={
        <>
          <IconButton
            icon={RefreshCw}
            label="Refresh"
            isPending={refresh.pending}
            onPress={() => refresh.run()}
          />
          <Button icon={Eye} onPress={() => open(<StepDialog title="Watch an account" step={WatchForm} />)}>
            Watch an account
          </Button>
          <Button icon={Users} onPress={() => open(<OpenAccountDialog isJoint />)}>
            New joint account
          </Button>
          <Button icon={Plus} onPress={() => open(<OpenAccountDialog />)}>
            Open an account
          </Button>
        </>
      }
    >
      <div className="inline">
        <Button variant="primary" icon={ArrowUpRight} onPress={() => navigate('Send')}>
          Send
        </Button>
        <Button icon={ArrowDownLeft} onPress={() => navigate('Receive')}>
          Receive
        </Button>
        <Button icon={Rows3} onPress={() => navigate('Payouts')}>
          Pay many
        </Button>
        <Button icon={RadioTower} onPress={() => navigate('Relays')}>
          Broadcast
        </Button>
        <Button variant="quiet" icon={Coins} onPress={() => navigate('Assets')}>
          Manage assets
        </Button>
      </div>
      <Alarms />
      <WaitingRequests />
      <FailureNotice failure={refresh.failure} />
      {sealedKeys > 0 && (
        <Notice tone="caution">Some keys are still sealed under your old passphrase. See Keys.</Notice>
      )}
      {guided && <PracticeGuide account={accounts.find(isPracticeAccount)} />}
      <UnfinishedRescue />
      <NeedsAttention />
      <PendingRegistrations />
      <AccountList accounts={accounts} />
      {accounts.length === 0 && !guided && (
        <div className="card">
          <EmptyState icon={Wallet} title="No accounts yet">
            None of your keys has an account on the networks that are on. Open one, or watch someone else’s.
          </EmptyState>
        </div>
      )}
      {items.length > 0 && (
        <Section
          title="Latest activity"
          actions={
            <Button variant="quiet" onPress={() => navigate('Activity')}>
              See all
            </Button>
          }
        >
          <ul>
            {items.slice(0, LATEST_ROWS).map((item) => (
              <li key={item.key}>
                <ActivityRow item={item} />
              </li>
            ))}
          </ul>
        </Section>
      )}
    </Page>
  );
}
