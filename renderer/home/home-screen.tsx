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
import { useMemo } from 'react';
import type { AccountView } from '../../shared/contract/accounts.ts';
import { ActivityRow } from '../activity/activity-row.tsx';
import { Alarms } from '../alarms/alarms.tsx';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { WaitingRequests } from '../approvals/waiting.tsx';
import { NeedsAttention } from '../attention/needs-attention.tsx';
import { useNavigation } from '../navigation/navigation.ts';
import { UnfinishedRescue } from '../rescue/rescue-notice.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { FailureNotice, Notice } from '../ui/notice.tsx';
import { onDemand } from '../ui/on-demand.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { EmptyState, Page, Section } from '../ui/page.tsx';
import { AccountList } from './account-list.tsx';
import { AssetList } from './asset-list.tsx';
import { ChainTroubles, LimitedChains } from './chain-notices.tsx';
import { portfoliosOf } from './portfolio.ts';
import { isPracticeAccount } from './practice.ts';
import { PracticeGuide } from './practice-guide.tsx';

const NetworkPicker = onDemand(async () => (await import('../networks/network-picker.tsx')).NetworkPicker);
const OpenAccountDialog = onDemand(
  async () => (await import('../access/registration/open-account-dialog.tsx')).OpenAccountDialog,
);
const PendingRegistrations = onDemand(
  async () => (await import('../access/registration/pending-registrations.tsx')).PendingRegistrations,
);
const WatchDialog = onDemand(async () => (await import('./watch-form.tsx')).WatchDialog);

const LATEST_ROWS = 4;

export function HomeScreen() {
  const networks = useApiQuery('networks.list', {}).filter(({ enabled }) => enabled);
  const accounts = useApiQuery('accounts.list', {});
  const { keys, sealedKeys } = useApiQuery('keys.list', {});
  const { items, next } = useApiQuery('activity.list', { account: null, after: null });
  const registrations = useApiQuery('registration.list', {});
  const { linkTo } = useNavigation();

  if (networks.length === 0) {
    return (
      <Page title="Home" layout="narrow">
        <p className="muted">No network is on. Choose one, and Latchkey looks for your accounts there.</p>
        <NetworkPicker />
        <div className="inline">
          <BroadcastButton />
          <span className="small">Records on relays need no network.</span>
        </div>
      </Page>
    );
  }

  const hasSent =
    next !== null ||
    items.some((item) => item.kind === 'movement' && (item.move || item.movement.direction === 'out'));
  const guided = keys.length > 0 && !hasSent && networks.every(({ kind }) => kind === 'sandbox');
  return (
    <Page
      title="Home"
      layout="wide"
      actions={
        <>
          <Button
            variant={guided || accounts.length === 0 ? 'plain' : 'primary'}
            icon={ArrowUpRight}
            {...linkTo('Send')}
          >
            Send
          </Button>
          <Button icon={ArrowDownLeft} {...linkTo('Receive')}>
            Receive
          </Button>
          <Button icon={Rows3} {...linkTo('Payouts')}>
            Pay many
          </Button>
          <BroadcastButton />
        </>
      }
    >
      <Alarms />
      <WaitingRequests />
      {sealedKeys > 0 && (
        <Notice tone="caution">
          Some keys are still sealed under your old passphrase. See Keys, under Access.
        </Notice>
      )}
      <ChainTroubles accounts={accounts} />
      {guided && <PracticeGuide account={accounts.find(isPracticeAccount)} />}
      <UnfinishedRescue />
      <NeedsAttention />
      {registrations.length > 0 && <PendingRegistrations />}
      <div className="home">
        <Assets accounts={accounts} />
        <div className="stack accounts">
          <Accounts accounts={accounts} />
          <LimitedChains accounts={accounts} />
        </div>
        {items.length > 0 && (
          <Section
            title="Latest activity"
            actions={
              <Button variant="quiet" {...linkTo('Activity')}>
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
      </div>
    </Page>
  );
}

function BroadcastButton() {
  const { linkTo } = useNavigation();
  return (
    <Button icon={RadioTower} {...linkTo('Relays')}>
      Broadcast
    </Button>
  );
}

function Assets({ accounts }: { accounts: AccountView[] }) {
  const networks = useApiQuery('networks.list', {});
  const transfers = useApiQuery('crossChain.list', {});
  const attention = useApiQuery('attention.list', {});
  const portfolios = useMemo(
    () =>
      portfoliosOf(
        accounts,
        networks.flatMap(({ chains }) => chains),
        transfers,
        attention,
      ),
    [accounts, networks, transfers, attention],
  );
  const { linkTo } = useNavigation();
  const refresh = useAction(() => call('accounts.refresh', {}));
  return (
    <section aria-label="Assets" className="section">
      <div className="inline">
        <h2 className="grow">Assets</h2>
        <Button variant="quiet" {...linkTo('Assets')}>
          Manage assets
        </Button>
        <IconButton
          icon={RefreshCw}
          label="Refresh"
          isPending={refresh.pending}
          onPress={() => refresh.run()}
        />
      </div>
      <FailureNotice failure={refresh.failure} />
      {portfolios.map((portfolio) => (
        <AssetList key={portfolio.key} portfolio={portfolio} />
      ))}
      {portfolios.length === 0 && (
        <div className="card">
          <NoAssets accounts={accounts} />
        </div>
      )}
    </section>
  );
}

function NoAssets({ accounts }: { accounts: AccountView[] }) {
  if (accounts.length === 0) {
    return (
      <EmptyState icon={Wallet} title="No accounts yet">
        On Chromia an account is opened before it can hold tokens. Open one, or watch someone else’s.
      </EmptyState>
    );
  }
  if (accounts.some(({ hidden }) => hidden.length > 0)) {
    return (
      <EmptyState icon={Coins} title="All your tokens are hidden">
        Choose “Manage assets” to show them again.
      </EmptyState>
    );
  }
  if (accounts.some(({ readAt }) => readAt === null)) {
    return (
      <EmptyState icon={Coins} title="Balances are not read yet">
        They appear here as soon as the chains answer.
      </EmptyState>
    );
  }
  return (
    <EmptyState icon={Coins} title="No tokens yet">
      Choose “Receive” for the id to give to a sender.
    </EmptyState>
  );
}

function Accounts({ accounts }: { accounts: AccountView[] }) {
  const { open } = useOverlays();
  return (
    <Section title="Accounts">
      {accounts.length > 0 && <AccountList accounts={accounts} />}
      <div className="row add-account">
        <Button variant="quiet" icon={Plus} onPress={() => open(<OpenAccountDialog />)}>
          Open an account
        </Button>
        <Button variant="quiet" icon={Users} onPress={() => open(<OpenAccountDialog isJoint />)}>
          New joint account
        </Button>
        <Button variant="quiet" icon={Eye} onPress={() => open(<WatchDialog />)}>
          Watch an account
        </Button>
      </div>
    </Section>
  );
}
