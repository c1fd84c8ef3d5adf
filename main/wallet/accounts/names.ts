import type { AccountRef } from '../../../shared/contract/call.ts';
import { memoize } from '../../async/memoize.ts';
import { systemAccountNames } from '../../postchain/system-accounts.ts';
import type { Store } from '../../store/store.ts';

export type NameOf = (account: AccountRef) => string | null;

/** The user's names for accounts: their own, and their contacts'. An economy chain's own accounts have names too. */
export async function readNames(store: Store): Promise<NameOf> {
  const named = (await Promise.all([store.contacts.list(), store.accounts.list()])).flat();
  const names = new Map(named.map(({ chainRid, accountId, name }) => [chainRid + accountId, name]));
  const systemNames = memoize(systemAccountNames);
  return ({ chainRid, accountId }) =>
    names.get(chainRid + accountId) ?? systemNames(chainRid).get(accountId) ?? null;
}
