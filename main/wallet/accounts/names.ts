import type { AccountRef } from '../../../shared/contract/call.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import type { WalletFacts } from '../../review/facts.ts';
import type { Store } from '../../store/store.ts';

export type NameOf = (account: AccountRef) => string | null;

/** The user's names for accounts: their own, and their contacts'. */
export async function readNames(store: Store): Promise<NameOf> {
  const named = (await Promise.all([store.contacts.list(), store.accounts.list()])).flat();
  const names = new Map(named.map(({ chainRid, accountId, name }) => [chainRid + accountId, name]));
  return ({ chainRid, accountId }) => names.get(chainRid + accountId) ?? null;
}

export async function walletFacts(store: Store, chainRid: ChainRid): Promise<WalletFacts> {
  const onChain = <Item extends AccountRef>(items: Item[]) =>
    items.filter((item) => item.chainRid === chainRid);
  const keys = await store.keys.list();
  const accounts = onChain(await store.accounts.list());
  const contacts = onChain(await store.contacts.list());

  // Whom a watched account pays is no choice of this user's.
  const own = accounts.filter(({ signers }) => keys.some(({ id }) => signers.includes(id)));
  const payees = await store.history.payees(
    chainRid,
    own.map(({ accountId }) => accountId),
  );
  const named = [...contacts, ...accounts];
  return {
    names: new Map<string, string>([
      ...named.map(({ accountId, name }) => [accountId, name] as const),
      ...keys.map(({ id, name }) => [id, name] as const),
    ]),
    keys: new Set(keys.map(({ id }) => id)),
    loginKeys: new Set(keys.filter(({ origin }) => origin.kind === 'login').map(({ id }) => id)),
    familiar: new Set([...named.map(({ accountId }) => accountId), ...payees]),
    holdings: new Map(
      accounts.filter(({ readAt }) => readAt !== null).map((each) => [each.accountId, each.balances]),
    ),
  };
}
