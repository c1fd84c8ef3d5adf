import './staking.css';
import { Plus, Sprout } from 'lucide-react';
import { STAKING_CHANGED } from '../../shared/staking.ts';
import { OpenAccountDialog } from '../access/registration/open-account-dialog.tsx';
import { PendingRegistrations } from '../access/registration/pending-registrations.tsx';
import { useApiQuery } from '../api/hooks.ts';
import { accountKey, canSend } from '../api/wallet.ts';
import { GoToScreenButton } from '../navigation/go-to-screen-button.tsx';
import { useChosenAccount } from '../navigation/navigation.ts';
import { AccountCard } from '../ui/account-card.tsx';
import { Button } from '../ui/button.tsx';
import { Notice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { EmptyState, Page } from '../ui/page.tsx';
import { QueryBoundary } from '../ui/query-boundary.tsx';
import { StakePanel } from './stake-panel.tsx';

export function StakingScreen() {
  const accounts = useApiQuery('accounts.list', {}).filter(({ stake }) => stake !== null);
  const [account = accounts.find(canSend) ?? accounts[0], choose] = useChosenAccount(accounts);
  return (
    <Page title="Staking" layout="narrow">
      {account ? (
        <AccountCard
          label="Account"
          accounts={accounts}
          account={account}
          onChoose={choose}
          rows={
            account.stake?.kind === 'stake' && (
              <QueryBoundary key={accountKey(account)}>
                <StakePanel account={account} />
              </QueryBoundary>
            )
          }
        >
          {account.stake?.kind === 'changed' && <Notice tone="caution">{STAKING_CHANGED}</Notice>}
        </AccountCard>
      ) : (
        <QueryBoundary>
          <NoAccount />
        </QueryBoundary>
      )}
    </Page>
  );
}

function NoAccount() {
  const { open } = useOverlays();
  const chains = useApiQuery('staking.chains', {});
  const [chain] = chains;
  const isOpening = useApiQuery('registration.list', {}).some((pending) =>
    chains.some(({ rid }) => rid === pending.chain.rid),
  );
  if (isOpening) return <PendingRegistrations />;
  return (
    <div className="card">
      <EmptyState
        icon={Sprout}
        title="No account to stake from"
        action={
          chain ? (
            <Button variant="primary" icon={Plus} onPress={() => open(<OpenAccountDialog chain={chain} />)}>
              Open an account
            </Button>
          ) : (
            <GoToScreenButton screen="Networks" />
          )
        }
      >
        Staking locks CHR and earns rewards. It is done on one of Chromia’s chains, the economy chain.{' '}
        {chain
          ? 'Open an account there, and you can stake from it.'
          : 'Latchkey reaches none just now. Turn on mainnet, or the sandbox to practise.'}
      </EmptyState>
    </div>
  );
}
