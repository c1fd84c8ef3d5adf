import './staking.css';
import { Plus, Sprout } from 'lucide-react';
import type { ChainView } from '../../shared/contract/networks.ts';
import { STAKING_CHANGED } from '../../shared/staking.ts';
import { OpenAccountDialog } from '../access/registration/open-account-dialog.tsx';
import { PendingRegistrations } from '../access/registration/pending-registrations.tsx';
import { useApiQuery } from '../api/hooks.ts';
import { accountKey, canSend, useTokenChains } from '../api/wallet.ts';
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
      {account ? (
        <div className="card">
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
        </div>
      ) : (
        <NoAccount />
      )}
    </Page>
  );
}

/** Good enough to suggest a chain. Whether one has staking is known only once it has an account. */
const isNamedEconomy = ({ name }: ChainView) => /^economy/i.test(name);

function NoAccount() {
  const { open } = useOverlays();
  const chain = useTokenChains().find(isNamedEconomy);
  const isOpening = useApiQuery('registration.list', {}).some((pending) => isNamedEconomy(pending.chain));
  if (isOpening) return <PendingRegistrations />;
  return (
    <div className="card">
      <EmptyState
        icon={Sprout}
        title="No account on an economy chain"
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
        CHR is staked on Chromia’s economy chain.{' '}
        {chain
          ? 'Open an account there, and you can stake from it.'
          : 'Turn on mainnet, or the sandbox to practise, and open an account on its economy chain.'}
      </EmptyState>
    </div>
  );
}
