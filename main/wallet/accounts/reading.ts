import { isDeepStrictEqual } from 'node:util';
import type { Joint } from '../../../shared/contract/accounts.ts';
import { type Descriptor, MANAGE, TRANSFER } from '../../../shared/descriptors.ts';
import type { AccountId } from '../../../shared/ids.ts';
import type { StakeReading } from '../../../shared/staking.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { Store } from '../../store/store.ts';
import type { AccountRecord } from '../../store/tables/accounts.ts';
import { lookAlikeMarker } from '../../tokens/catalogue.ts';
import type { Tokens } from '../../tokens/tokens.ts';
import type { StakingFinder } from '../chains/staking.ts';
import { firstFreeName } from '../key-store/names.ts';

export async function accountsOn(store: Store, { rid }: Chain): Promise<AccountRecord[]> {
  return (await store.accounts.list()).filter(({ chainRid }) => chainRid === rid);
}

/** Stores the accounts that name one of the wallet's keys. */
export async function discoverAccounts(store: Store, chain: Chain): Promise<void> {
  const keys = await store.keys.list();
  const found = await mapConcurrently(keys, ({ id }) => tokensOf(chain).accountsOf(id));
  const taken: { name: string }[] = await store.accounts.list();
  // A key may have been removed meanwhile, and its account forgotten.
  const left = new Set((await store.keys.list()).map(({ id }) => id));
  for (const accountId of new Set(keys.flatMap(({ id }, i) => (left.has(id) && found[i]) || []))) {
    const name = firstFreeName('Account', taken);
    if (await store.accounts.add({ chainRid: chain.rid, accountId, name, watched: false }))
      taken.push({ name });
  }
}

/** Stores an account's balances and stake, and its signers too if asked. Tells whether the first two have changed. `check` can refuse a change. */
export async function readAccount(
  { store, stakingFinder }: { store: Store; stakingFinder: StakingFinder },
  chain: Chain,
  account: AccountRecord,
  { withSigners, now, check }: { withSigners: boolean; now: number; check?: () => Promise<unknown> },
): Promise<boolean> {
  const tokens = tokensOf(chain);
  const [first, { signers, joint }] = await Promise.all([
    tokens.balances(account.accountId),
    withSigners ? signersOf(store, tokens, account.accountId) : account,
  ]);
  const stake = await readStake(stakingFinder, chain, account);
  const isRestaked = !isDeepStrictEqual(stake, account.stake);
  // A block between the two readings would have the same tokens shown as free and as staked, or as neither.
  const read = isRestaked ? await tokens.balances(account.accountId) : first;
  const markLookAlike = lookAlikeMarker(tokens.catalogue);
  // The chain is asked about an asset's symbol only when the asset is new to the account.
  const known = new Map(account.balances.map(({ asset }) => [asset.id, asset]));
  const balances = await Promise.all(
    read.map(async ({ asset, amount }) => ({
      asset: known.has(asset.id) ? { ...known.get(asset.id), ...asset } : await markLookAlike(asset),
      amount,
    })),
  );
  const moved = isRestaked || !isDeepStrictEqual(balances, account.balances);
  if (moved) await check?.();
  await store.accounts.record(account, { signers, joint, balances, stake, readAt: now });
  return moved;
}

/** Where the chain does not list them, only the wallet's own can be found. */
async function signersOf(store: Store, tokens: Tokens, account: AccountId) {
  if (tokens.ableSigners) {
    const own = (await store.keys.list()).map(({ id }) => id);
    return { signers: await tokens.ableSigners(account, own), joint: null };
  }
  const descriptors = await tokens.descriptors(account);
  return {
    signers: [...new Set(descriptors.flatMap(({ signers }) => signers))],
    joint: jointOf(descriptors),
  };
}

function jointOf(descriptors: Descriptor[]): Joint | null {
  const spending = descriptors.filter(({ flags }) => flags.includes(MANAGE) || flags.includes(TRANSFER));
  const shared = spending.find(({ signers }) => signers.length > 1);
  if (!shared) return null;
  const isBypassed = spending.some(({ required }) => required < shared.required);
  return { required: shared.required, of: shared.signers.length, isBypassed };
}

async function readStake(
  finder: StakingFinder,
  chain: Chain,
  { accountId }: AccountRecord,
): Promise<StakeReading> {
  const staking = await finder.on(chain);
  if (staking === 'changed') return { kind: 'changed' };
  return staking && { kind: 'stake', ...(await staking.stakeOf(accountId)) };
}
