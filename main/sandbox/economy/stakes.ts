import { equalBytes } from '../../../shared/bytes.ts';
import { type Context, Module } from '../dapp/module.ts';
import type { Row } from '../dapp/tables.ts';
import { bigInteger, boolean, bytes, integer, nullable, type ValueOf } from '../dapp/types.ts';
import { ECONOMY, Network, settingsOf } from './model.ts';

export const stakeModel = new Module(ECONOMY);

/** What one account has staked on one network. Stake on BSC and ETH lies in contracts there, and is only mirrored. */
export const stakes = stakeModel.entity(
  'staker_state',
  {
    account_id: bytes,
    network: Network,
    balance: integer,
    provider: nullable(bytes),
    /** From `change_at` on, `next_provider` stands in the place of `provider`. */
    change_at: nullable(integer),
    next_provider: nullable(bytes),
    /** `provider` and `next_provider` no longer count once they have been removed. */
    is_provider_removed: boolean,
    is_next_removed: boolean,
    withdrawal_at: nullable(integer),
    /** The whole tokens that were delegated, times the milliseconds for which they were, up to `counted_until`. */
    token_ms: bigInteger,
    counted_until: integer,
  },
  { keys: [['account_id', 'network']] },
);
export type Stake = Row<typeof stakes>;

export const NO_CHANGE = { change_at: null, next_provider: null, is_next_removed: false };

export function isSameProvider(a: Uint8Array | null, b: Uint8Array | null): boolean {
  return a && b ? equalBytes(a, b) : a === b;
}

export function hasChanged({ change_at, is_next_removed }: Stake, time: number): boolean {
  return change_at !== null && change_at <= time && !is_next_removed;
}

export function providerAt(stake: Stake, time: number): Uint8Array | null {
  if (hasChanged(stake, time)) return stake.next_provider;
  return stake.is_provider_removed ? null : stake.provider;
}

export function delegatedTo({ db, time }: Context, pubkey: Uint8Array): Stake[] {
  return db.all(stakes).filter((stake) => isSameProvider(providerAt(stake, time), pubkey));
}

/** Only delegated stake earns, and only its whole tokens. */
export function tokenMsOf(context: Context, stake: Stake): bigint {
  const { counted_until: from, change_at } = stake;
  const until = Math.max(context.time, from);
  const middle = Math.min(Math.max(change_at ?? until, from), until);
  const delegatedMs =
    (providerAt(stake, from) ? middle - from : 0) + (providerAt(stake, middle) ? until - middle : 0);
  const tokens = BigInt(stake.balance) / 10n ** BigInt(settingsOf(context).asset_decimals);
  return stake.token_ms + tokens * BigInt(delegatedMs);
}

/** Every change to a stake comes through here, so that what it has earned until now is kept. */
export function changeStake(context: Context, stake: Stake, changes: Partial<Omit<Stake, 'rowid'>>): void {
  const { db, time } = context;
  const isPast = stake.change_at !== null && stake.change_at <= time;
  db.update(stakes, stake, {
    token_ms: tokenMsOf(context, stake),
    counted_until: time,
    ...(isPast && { ...NO_CHANGE, provider: providerAt(stake, time), is_provider_removed: false }),
    ...changes,
  });
}

/** A further stake ends a withdrawal, but not the end of the delegation that came with it. */
export function addStake(
  context: Context,
  account_id: Uint8Array,
  network: ValueOf<typeof Network>,
  amount: number,
): void {
  const { db, time } = context;
  const stake =
    db.find(stakes, { account_id, network }) ??
    db.create(stakes, {
      account_id,
      network,
      balance: 0,
      provider: null,
      is_provider_removed: false,
      ...NO_CHANGE,
      withdrawal_at: null,
      token_ms: 0n,
      counted_until: time,
    });
  changeStake(context, stake, { balance: stake.balance + amount, withdrawal_at: null });
}

/** A first provider counts at once. Leaving one takes time. */
export function delegation(context: Context, stake: Stake, provider: Uint8Array | null) {
  const change_at = context.time + settingsOf(context).staking_delegation_delay_ms;
  return providerAt(stake, context.time)
    ? { ...NO_CHANGE, change_at, next_provider: provider }
    : { ...NO_CHANGE, provider, is_provider_removed: false };
}

export function requestWithdrawal(context: Context, stake: Stake): void {
  const withdrawal_at = context.time + settingsOf(context).staking_withdrawal_delay_ms;
  changeStake(context, stake, { ...delegation(context, stake, null), withdrawal_at });
}

/** Those who stake with it have no provider from now on, and a change to it will not happen. */
export function dropProvider(context: Context, pubkey: Uint8Array): void {
  for (const stake of context.db.all(stakes)) {
    if (isSameProvider(providerAt(stake, context.time), pubkey)) {
      changeStake(context, stake, { is_provider_removed: true });
    } else if (isSameProvider(stake.next_provider, pubkey)) {
      changeStake(context, stake, { is_next_removed: true });
    }
  }
}
