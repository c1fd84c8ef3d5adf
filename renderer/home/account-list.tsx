import { useState } from 'react';
import type { AccountView } from '../../shared/contract/accounts.ts';
import { matchesWords } from '../../shared/search.ts';
import { useNavigation } from '../navigation/navigation.ts';
import { accountSearchText } from '../ui/account.tsx';
import { Field } from '../ui/field.tsx';
import { usePage } from '../ui/pager.tsx';
import { AccountRow } from './account-row.tsx';

const PAGE_SIZE = 6;
const SEARCHED_FROM = 11;

/** One entry for an id, whatever its chains. The account that the route names comes first. */
export function AccountList({ accounts }: { accounts: AccountView[] }) {
  const [typed, setTyped] = useState('');
  const wanted = useNavigation().route.account?.id;
  const isLong = accounts.length >= SEARCHED_FROM;
  const found = accounts.filter(
    (account) => !isLong || !typed || matchesWords(accountSearchText(account), typed),
  );
  const entries = [...Map.groupBy(found, ({ id }) => id)].sort(
    ([a], [b]) => Number(b === wanted) - Number(a === wanted),
  );
  const { shown, pager } = usePage(entries, PAGE_SIZE, 'accounts');
  return (
    <>
      {isLong && (
        <div className="account-search">
          <Field
            hideLabel
            type="search"
            label="Search accounts"
            placeholder="Search by name, chain, token or id"
            value={typed}
            onChange={setTyped}
          />
        </div>
      )}
      {found.length === 0 && <p className="row muted">No account matches.</p>}
      <ul>
        {shown.map(([id, onChains]) => (
          <AccountRow
            key={`${id} ${id === wanted}`}
            onChains={onChains}
            isWanted={id === wanted}
            mostChains={found.length >= SEARCHED_FROM ? 1 : SEARCHED_FROM}
          />
        ))}
      </ul>
      {pager}
    </>
  );
}
