import { isDeepStrictEqual } from 'node:util';
import type { Balance } from '../../../shared/assets.ts';
import type { Joint } from '../../../shared/contract/accounts.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import { type Descriptor, MANAGE, TRANSFER } from '../../../shared/descriptors.ts';
import type { StakeReading } from '../../../shared/staking.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import type { Store } from '../../store/store.ts';
import { areSameDescriptors } from '../../store/tables/access-log.ts';
import type { AccountRecord } from '../../store/tables/accounts.ts';
import type { LedgerRef } from '../../store/tables/ledgers.ts';
import { lookAlikeMarker } from '../../tokens/catalogue.ts';
import type { AccountDescriptor } from '../../tokens/tokens.ts';
import type { StakingFinder } from '../chains/staking.ts';
import { checkWithdrawal } from './withdrawal-alarm.ts';

export async function accountsOn(store: Store, { rid }: Chain): Promise<AccountRecord[]> {
  return (await store.accounts.list()).filter(({ chainRid }) => chainRid === rid);
}

/** Stores the accounts that name one of the wallet's keys. */
export async function discoverAccounts(store: Store, chain: Chain): Promise<void> {
  const keys = await store.keys.list();
  const found = await mapConcurrently(keys, ({ id }) => tokensOf(chain).accountsOf(id));
  // A key may have been removed meanwhile, and its account forgotten.
  const left = new Set((await store.keys.list()).map(({ id }) => id));
  for (const accountId of new Set(keys.flatMap(({ id }, i) => (left.has(id) && found[i]) || []))) {
    await store.accounts.add({ chainRid: chain.rid, accountId, watched: false });
  }
}

/** Stores an account's balances, locks, stake and keys, and tells whether any has changed. `check` can refuse a change. */
export async function readAccount(
  { store, stakingFinder }: { store: Store; stakingFinder: StakingFinder },
  chain: Chain,
  account: AccountRecord,
  { thorough, now, check }: { thorough: boolean; now: number; check?: () => Promise<unknown> },
): Promise<boolean> {
  const tokens = tokensOf(chain);
  const [first, { signers, joint, changed }] = await Promise.all([
    tokens.balances(account.accountId),
    readKeys(store, chain, account, thorough),
  ]);
  const stake = await readStake(stakingFinder, chain, account);
  const isRestaked = !isDeepStrictEqual(stake, account.stake);
  // A block between the two readings would have the same tokens shown as free and as staked, or as neither.
  const read = isRestaked ? await tokens.balances(account.accountId) : first;
  const markLookAlike = lookAlikeMarker(tokens.catalogue);
  // The chain is asked about an asset's symbol only when the asset is new to the account.
  const known = new Map([...account.locked, ...account.balances].map(({ asset }) => [asset.id, asset]));
  const marked = <Item extends Balance>(items: Item[]) =>
    Promise.all(
      items.map(async ({ asset, ...item }) => ({
        asset: known.has(asset.id) ? { ...known.get(asset.id), ...asset } : await markLookAlike(asset),
        ...item,
      })),
    );
  const balances = await marked(read);
  const isRebalanced = !isDeepStrictEqual(balances, account.balances);
  // To lock or unlock tokens changes the balance. A chain that cannot list its locks must still have its balances read.
  const locks =
    (thorough || isRebalanced) &&
    (await tokens.catalogue?.locked?.(account.accountId).catch(ignoreNodeError));
  const locked = locks ? await marked(locks) : account.locked;
  const moved =
    isRestaked || isRebalanced || changed !== undefined || !isDeepStrictEqual(locked, account.locked);
  if (moved) await check?.();
  // Before the stake is stored, so that a crash can repeat this alarm but not lose it.
  await checkWithdrawal(store, ledgerOf(chain, account), account, stake, now);
  await store.accounts.record(account, { signers, joint, balances, locked, stake, readAt: now });
  if (changed) await store.accessLog.setListed(ledgerOf(chain, account), changed);
  return moved;
}

export function ledgerOf({ rid, genesis }: Chain, { accountId }: Pick<AccountRef, 'accountId'>): LedgerRef {
  return { chainRid: rid, accountId, genesis };
}

/** `changed` are the descriptors, if they are not those that are stored. */
async function readKeys(
  store: Store,
  chain: Chain,
  account: AccountRecord,
  thorough: boolean,
): Promise<Pick<AccountRecord, 'signers' | 'joint'> & { changed?: AccountDescriptor[] | undefined }> {
  const { accountId } = account;
  const tokens = tokensOf(chain);
  // Where the chain does not list them, only the wallet's own can be found.
  if (tokens.ableSigners) {
    if (!thorough) return account;
    const own = (await store.keys.list()).map(({ id }) => id);
    return { signers: await tokens.ableSigners(accountId, own), joint: null };
  }
  const stored = (await store.accessLog.get(ledgerOf(chain, account)))?.listed;
  const isStored = (descriptors: AccountDescriptor[]) => stored && areSameDescriptors(descriptors, stored);
  // They are read with each block, so the nodes vote only once one of them shows a change.
  if (
    !thorough &&
    chain.byMajority &&
    isStored(await tokensOf({ ...chain, byMajority: false }).descriptors(accountId))
  )
    return account;
  const descriptors = await tokens.descriptors(accountId);
  return {
    signers: [...new Set(descriptors.flatMap(({ signers }) => signers))],
    joint: jointOf(descriptors),
    changed: isStored(descriptors) ? undefined : descriptors,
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
