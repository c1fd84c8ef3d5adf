import type { AccountView } from '../../shared/contract/accounts.ts';
import { useApiQuery } from '../api/hooks.ts';
import { NetworkBadge } from '../ui/network.tsx';

/** For a row of a list. Where all accounts are on one network, the form's banner has named it. */
export function NetworkTag({ account }: { account: AccountView | undefined }) {
  const kinds = new Set(useApiQuery('accounts.list', {}).map(({ chain }) => chain.network.kind));
  return account && kinds.size > 1 && <NetworkBadge kind={account.chain.network.kind} />;
}
