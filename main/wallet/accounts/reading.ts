import { isDeepStrictEqual } from 'node:util';
import { type Chain, tokensOf } from '../../signing/chain.ts';
import type { Store } from '../../store/store.ts';
import type { AccountRecord } from '../../store/tables/accounts.ts';
import { firstFreeName } from '../keys/names.ts';

export async function accountsOn(store: Store, { rid }: Chain): Promise<AccountRecord[]> {
  return (await store.accounts.list()).filter(({ chainRid }) => chainRid === rid);
}

/** Stores the accounts that name one of the wallet's keys. */
export async function discoverAccounts(store: Store, chain: Chain): Promise<void> {
  const keys = await store.keys.list();
  const found = await Promise.all(keys.map(({ id }) => tokensOf(chain).accountsOf(id)));
  const taken: { name: string }[] = await store.accounts.list();
  for (const accountId of new Set(found.flat())) {
    const name = firstFreeName('Account', taken);
    if (await store.accounts.add({ chainRid: chain.rid, accountId, name, watched: false }))
      taken.push({ name });
  }
}

/** Stores an account's balances, and its signers too if asked. Tells whether the balances have changed. */
export async function readAccount(
  store: Store,
  chain: Chain,
  account: AccountRecord,
  { withSigners, now }: { withSigners: boolean; now: number },
): Promise<boolean> {
  const tokens = tokensOf(chain);
  const [balances, descriptors] = await Promise.all([
    tokens.balances(account.accountId),
    withSigners ? tokens.descriptors(account.accountId) : [account],
  ]);
  const signers = [...new Set(descriptors.flatMap(({ signers }) => signers))];
  await store.accounts.record(account, { signers, balances, readAt: now });
  return !isDeepStrictEqual(balances, account.balances);
}

/**
 * Stores what is new in an account's history, page by page. The mark moves only at the end: pages come
 * newest first, so a reading that broke off has left a gap.
 */
export async function readHistory(store: Store, chain: Chain, account: AccountRecord, stored: () => void) {
  const { chainRid, accountId, historyThrough } = account;
  let newest: number | undefined;
  for await (const entries of tokensOf(chain).history(accountId, historyThrough)) {
    newest ??= entries[0]?.id;
    await store.history.add(
      entries.map((entry) => ({ ...entry, chainRid, accountId, genesis: chain.genesis })),
    );
    stored();
  }
  if (newest !== undefined) await store.accounts.markHistory(account, chain.genesis, newest);
}
