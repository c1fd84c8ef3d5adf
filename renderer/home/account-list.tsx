import { SearchX } from 'lucide-react';
import { useState } from 'react';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { ChainView } from '../../shared/contract/networks.ts';
import { matchesWords } from '../../shared/search.ts';
import { visible } from '../../shared/text.ts';
import { useTokenChains } from '../api/wallet.ts';
import { ChainLimits, hasLimits } from '../networks/chain-limits.tsx';
import { accountSearchText } from '../ui/account.tsx';
import { Button } from '../ui/button.tsx';
import { Field } from '../ui/field.tsx';
import { ChainBanner } from '../ui/network.tsx';
import { FailureText, Notice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { EmptyState } from '../ui/page.tsx';
import { Pager } from '../ui/pager.tsx';
import { AccountCard } from './account-card.tsx';
import { AddAccountDialog } from './add-account-dialog.tsx';

const PAGE_SIZE = 10;

/** Chain by chain. More than a page of them can be searched. */
export function AccountList({ accounts }: { accounts: AccountView[] }) {
  const chains = useTokenChains();
  const [wanted, setWanted] = useState({ typed: '', offset: 0 });
  const isLong = accounts.length > PAGE_SIZE;
  const found = accounts.filter(
    (account) => !isLong || matchesWords(accountSearchText(account), wanted.typed),
  );
  const offset = wanted.offset < found.length ? wanted.offset : 0;
  const shown = found.slice(offset, offset + PAGE_SIZE);
  return (
    <>
      {isLong && (
        <div className="inline account-tools">
          <Field
            hideLabel
            type="search"
            label="Search accounts"
            placeholder="Search accounts by name, chain, token or id"
            value={wanted.typed}
            onChange={(typed) => setWanted({ typed, offset: 0 })}
          />
          <Pager
            what="accounts"
            offset={offset}
            size={PAGE_SIZE}
            total={found.length}
            onChange={(offset) => setWanted({ ...wanted, offset })}
          />
        </div>
      )}
      {isLong && found.length === 0 && (
        <div className="card">
          <EmptyState icon={SearchX} title="No account matches">
            A search finds the beginnings of names, symbols and ids.
          </EmptyState>
        </div>
      )}
      {chains.map((chain) => {
        const isOnChain = (account: AccountView) => account.chain.rid === chain.rid;
        // A chain with no account shows only where an account might be hiding.
        const mayHide = chain.trouble || !chain.hasBlock || chain.lacks.includes('accounts');
        const isShown = shown.some(isOnChain) || (mayHide && !accounts.some(isOnChain));
        return isShown && <ChainCard key={chain.rid} chain={chain} accounts={shown.filter(isOnChain)} />;
      })}
    </>
  );
}

function ChainCard({ chain, accounts }: { chain: ChainView; accounts: AccountView[] }) {
  const { open } = useOverlays();
  return (
    <section aria-label={`${visible(chain.name)} on ${chain.network.name}`} className="card">
      <ChainBanner chain={chain} />
      {chain.trouble && (
        <div className="trouble">
          <Notice tone="caution" role="status">
            <strong>This chain cannot be read just now, so what you see may be out of date.</strong>
            <FailureText failure={chain.trouble} />
          </Notice>
        </div>
      )}
      {hasLimits(chain) && (
        <div className="trouble">
          <ChainLimits chain={chain}>
            {chain.hasBlock && chain.lacks.includes('accounts') && (
              <Button onPress={() => open(<AddAccountDialog chain={chain} />)}>
                Add an account by its id
              </Button>
            )}
          </ChainLimits>
        </div>
      )}
      <ul>
        {accounts.map((account) => (
          <AccountCard key={account.id} account={account} />
        ))}
      </ul>
    </section>
  );
}
