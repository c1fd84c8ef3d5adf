import './access.css';
import { useQueries, useSuspenseQueries } from '@tanstack/react-query';
import { LogOut, Plus, ShieldCheck, Stethoscope } from 'lucide-react';
import type { AccessChange, DescriptorView } from '../../shared/contract/access.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { LoginView } from '../../shared/contract/logins.ts';
import { AlarmNotice } from '../alarms/alarms.tsx';
import { queryOf } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { accountKey, canSend, refOf } from '../api/wallet.ts';
import { GoToScreenButton } from '../navigation/go-to-screen-button.tsx';
import { useChosenAccount } from '../navigation/navigation.ts';
import { ChainLimits } from '../networks/chain-limits.tsx';
import { useReviewAction } from '../review/use-review.ts';
import { accountOption } from '../ui/account.tsx';
import { Button } from '../ui/button.tsx';
import { Select } from '../ui/choice.tsx';
import { ChainBanner } from '../ui/network.tsx';
import { FailureNotice, Notice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { EmptyState, Page, Section } from '../ui/page.tsx';
import { QueryBoundary } from '../ui/query-boundary.tsx';
import { AccountLimits } from './account-limits.tsx';
import { CheckUpDialog } from './check-up-dialog.tsx';
import { DescriptorRow } from './descriptor-row.tsx';
import { GiveAccessDialog } from './editor/give-access-dialog.tsx';
import { LoginList } from './logins/login-list.tsx';
import { KEYS_TITLE, StoredKeys } from './stored-keys.tsx';
import { isLimited, TimeAxis } from './timeline.tsx';

export function AccessScreen() {
  const accounts = useApiQuery('accounts.list', {});
  const [account = accounts.find(canSend) ?? accounts[0], choose] = useChosenAccount(accounts);
  if (!account) {
    return (
      <Page title="Access">
        <div className="card">
          <EmptyState icon={ShieldCheck} title="No account yet" action={<GoToScreenButton screen="Home" />}>
            Open or watch an account from Home. Here you then see who can do what with it, and until when.
          </EmptyState>
        </div>
      </Page>
    );
  }
  return <AccountAccess accounts={accounts} account={account} onChoose={choose} />;
}

const termsQuery = ({ chain }: AccountView) => queryOf('access.terms', { chainRid: chain.rid });
const recordsQuery = (account: AccountView) => queryOf('access.records', { account: refOf(account) });
const accessQuery = (account: AccountView) => queryOf('access.show', { account: refOf(account) });

const isLoginOf = ({ signers }: DescriptorView, { key }: LoginView) =>
  signers.length === 1 && signers[0] === key;

/** What `Descriptors` shows just now: nothing while the chain is asked, or cannot be. */
function useShownDescriptors(account: AccountView): DescriptorView[] {
  const [terms, view, records] = useQueries({
    queries: [
      { ...termsQuery(account), enabled: false },
      { ...accessQuery(account), enabled: false },
      { ...recordsQuery(account), enabled: false },
    ],
  });
  return terms.data && view.data && records.data ? view.data.descriptors : [];
}

interface Props {
  accounts: AccountView[];
  account: AccountView;
  onChoose: (account: AccountView) => void;
}

function AccountAccess({ accounts, account, onChoose }: Props) {
  const isListed = !account.chain.lacks.includes('accounts');
  const [{ data: logins }, { data: stored }] = useSuspenseQueries({
    queries: [
      queryOf('logins.list', { account: refOf(account) }),
      queryOf('access.stored', { account: refOf(account) }),
    ],
  });
  const shown = useShownDescriptors(account);
  const unshown = logins.filter((login) => !shown.some((descriptor) => isLoginOf(descriptor, login)));
  const { open } = useOverlays();
  return (
    <Page
      title="Access"
      actions={
        <>
          <Button icon={Stethoscope} onPress={() => open(<CheckUpDialog />)}>
            Check-up
          </Button>
          {isListed && canSend(account) && (
            <Button
              variant="primary"
              icon={Plus}
              onPress={() => open(<GiveAccessDialog account={account} />)}
            >
              Give access
            </Button>
          )}
        </>
      }
    >
      <div className="card">
        <ChainBanner chain={account.chain} />
        <div className="access-account">
          <Select
            hideLabel
            label="Account"
            options={accounts.map(accountOption)}
            chosen={accountKey(account)}
            onChange={onChoose}
          />
        </div>
      </div>
      <AlarmNotice account={refOf(account)} />
      {account.chain.trouble && (
        <Notice tone="caution" role="status">
          This chain cannot be read just now, so what you see may be out of date.
        </Notice>
      )}
      {isListed ? (
        <QueryBoundary key={accountKey(account)} meanwhile={<StoredKeys keys={stored} />}>
          <Descriptors account={account} logins={logins} />
        </QueryBoundary>
      ) : (
        <ChainLimits chain={account.chain} />
      )}
      {/* Apart from what the chain is asked, so that one can log out while it is unreachable. */}
      <LoginList account={account} logins={unshown} />
    </Page>
  );
}

function Descriptors({ account, logins }: { account: AccountView; logins: LoginView[] }) {
  const [{ data: terms }, { data: view }, { data: records }] = useSuspenseQueries({
    queries: [termsQuery(account), accessQuery(account), recordsQuery(account)],
  });
  const change = useReviewAction((change: AccessChange) =>
    call('access.change', { account: refOf(account), change }),
  );
  const { descriptors, moment } = view;
  const hasLimits = descriptors.some(isLimited);
  return (
    <>
      <AccountLimits account={account} terms={terms} view={view} />
      <FailureNotice failure={change.failure} />
      <Section
        title={KEYS_TITLE}
        actions={
          canSend(account) &&
          descriptors.length > 1 && (
            <Button
              variant="quiet"
              icon={LogOut}
              isPending={change.pending && change.argument?.kind === 'removeOthers'}
              onPress={() => change.run({ kind: 'removeOthers' })}
            >
              Sign out everywhere
            </Button>
          )
        }
      >
        {hasLimits && <TimeAxis descriptors={descriptors} />}
        <ul>
          {descriptors.map((descriptor) => (
            <DescriptorRow
              key={descriptor.id}
              account={account}
              descriptor={descriptor}
              record={records.find(({ id }) => id === descriptor.id)}
              login={logins.find((login) => isLoginOf(descriptor, login))}
              others={descriptors.filter((other) => other !== descriptor)}
              moment={moment}
              onChange={change.run}
            />
          ))}
        </ul>
      </Section>
    </>
  );
}
