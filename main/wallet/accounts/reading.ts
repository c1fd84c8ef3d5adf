import { isDeepStrictEqual } from 'node:util';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { Store } from '../../store/store.ts';
import type { AccountRecord } from '../../store/tables/accounts.ts';
import { lookAlikeMarker } from '../../tokens/catalogue.ts';
import { firstFreeName } from '../key-store/names.ts';

export async function accountsOn(store: Store, { rid }: Chain): Promise<AccountRecord[]> {
  return (await store.accounts.list()).filter(({ chainRid }) => chainRid === rid);
}

/** Stores the accounts that name one of the wallet's keys. */
export async function discoverAccounts(store: Store, chain: Chain): Promise<void> {
  const keys = await store.keys.list();
  const found = await mapConcurrently(keys, ({ id }) => tokensOf(chain).accountsOf(id));
  const taken: { name: string }[] = await store.accounts.list();
  for (const accountId of new Set(found.flat())) {
    const name = firstFreeName('Account', taken);
    if (await store.accounts.add({ chainRid: chain.rid, accountId, name, watched: false }))
      taken.push({ name });
  }
}

/** Stores an account's balances, and its signers too if asked. Tells whether the balances have changed. `check` can refuse a change. */
export async function readAccount(
  store: Store,
  chain: Chain,
  account: AccountRecord,
  { withSigners, now, check }: { withSigners: boolean; now: number; check?: () => Promise<unknown> },
): Promise<boolean> {
  const tokens = tokensOf(chain);
  const [read, descriptors] = await Promise.all([
    tokens.balances(account.accountId),
    withSigners ? tokens.descriptors(account.accountId) : [account],
  ]);
  const markLookAlike = lookAlikeMarker(tokens.catalogue);
  // An asset never changes, so the chain is asked about its symbol only when it is new to the account.
  const known = new Map(account.balances.map(({ asset }) => [asset.id, asset]));
  const balances = await Promise.all(
    read.map(async ({ asset, amount }) => ({
      asset: known.get(asset.id) ?? (await markLookAlike(asset)),
      amount,
    })),
  );
  const signers = [...new Set(descriptors.flatMap(({ signers }) => signers))];
  const moved = !isDeepStrictEqual(balances, account.balances);
  if (moved) await check?.();
  await store.accounts.record(account, { signers, balances, readAt: now });
  return moved;
}
