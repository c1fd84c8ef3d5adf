import type { ReactNode } from 'react';
import type { AccountView } from '../../shared/contract/accounts.ts';
import { accountKey } from '../api/wallet.ts';
import { accountOption } from './account.tsx';
import { Select } from './choice.tsx';
import { NetworkBanner } from './network.tsx';

interface Props {
  label: string;
  accounts: AccountView[];
  account: AccountView;
  onChoose: (account: AccountView) => void;
  /** Rows that run from edge to edge, under the rest. */
  rows?: ReactNode;
  children: ReactNode;
}

/** All of a screen that is about one account, under its network and the choice of another. */
export function AccountCard({ label, accounts, account, onChoose, rows, children }: Props) {
  return (
    <div className="card">
      <NetworkBanner kind={account.chain.network.kind} />
      <div className="stack padded">
        <Select
          label={label}
          options={accounts.map(accountOption)}
          chosen={accountKey(account)}
          onChange={onChoose}
        />
        {children}
      </div>
      {rows}
    </div>
  );
}
