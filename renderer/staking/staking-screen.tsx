import './staking.css';
import { Plus, Sprout } from 'lucide-react';
import { STAKING_CHANGED } from '../../shared/staking.ts';
import { OpenAccountDialog } from '../access/registration/open-account-dialog.tsx';
import { PendingRegistrations } from '../access/registration/pending-registrations.tsx';
import { useApiQuery } from '../api/hooks.ts';
import { accountKey, canSend } from '../api/wallet.ts';
import { GoToScreenButton } from '../navigation/go-to-screen-button.tsx';
import { useChosenAccount } from '../navigation/navigation.ts';
import { accountOption } from '../ui/account.tsx';
import { Button } from '../ui/button.tsx';
import { Select } from '../ui/choice.tsx';
import { ChainBanner } from '../ui/network.tsx';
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
      {!account && <PendingRegistrations />}
      <div className="card">
        {account ? (
          <>
            <ChainBanner chain={account.chain} />
            <div className="stack padded">
              <Select
                label="Account"
                options={accounts.map(accountOption)}
                chosen={accountKey(account)}
                onChange={choose}
              />
              {account.stake?.kind === 'changed' && <Notice tone="caution">{STAKING_CHANGED}</Notice>}
            </div>
            {account.stake?.kind === 'stake' && (
              <QueryBoundary key={accountKey(account)}>
                <StakePanel account={account} />
              </QueryBoundary>
            )}
          </>
        ) : (
          <NoAccount />
        )}
      </div>
    </Page>
  );
}

function NoAccount() {
  const { open } = useOverlays();
  return (
    <EmptyState
      icon={Sprout}
      title="No account on an economy chain"
      action={
        <>
          <GoToScreenButton screen="Networks" />
          <Button variant="primary" icon={Plus} onPress={() => open(<OpenAccountDialog />)}>
            Open an account
          </Button>
        </>
      }
    >
      CHR is staked on Chromia’s economy chain. Turn on mainnet, or the sandbox to practise, and open an
      account on its economy chain.
    </EmptyState>
  );
}
