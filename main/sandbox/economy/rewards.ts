import { toHex } from '../../../shared/bytes.ts';
import { BEGIN_BLOCK } from '../chain/definition.ts';
import { type Context, Module, type OperationContext } from '../dapp/module.ts';
import { boolean, bytes, integer, nullable } from '../dapp/types.ts';
import { requiresMemo } from '../dapps/memos.ts';
import { accountOf } from '../ft4/accounts.ts';
import { mint, move } from '../ft4/assets.ts';
import { nextPointAt } from '../ft4/rate-limit.ts';
import { DAY } from '../ft4/settings.ts';
import { chainAccount, chrOf, ECONOMY, settingsOf } from './model.ts';
import { activeProviders, type Provider, shareOf } from './providers.ts';
import { changeStake, delegatedTo, providerAt, stakes, tokenMsOf } from './stakes.ts';

export const PERCENT_A_YEAR = 3;
const YEAR = 365 * DAY;

/** What the chain pays by itself, as a block begins: rewards, and stakes whose withdrawal is due. */
export const payouts = new Module(ECONOMY);

/** A reward without a provider is of the base rate. */
export const rewards = payouts.entity(
  'staking_reward',
  { account_id: bytes, provider: nullable(bytes), amount: integer, time: integer, is_paid: boolean },
  { indexes: [['account_id'], ['is_paid']] },
);

export const schedule = payouts.entity('staking_schedule', { next_payout_at: integer });

export const total = (items: { amount: number }[]) => items.reduce((sum, { amount }) => sum + amount, 0);

export function baseEarned(context: Context, account_id: Uint8Array): number {
  const own = context.db.all(stakes, { account_id });
  const tokenMs = own.reduce((sum, stake) => sum + tokenMsOf(context, stake), 0n);
  const oneToken = 10n ** BigInt(settingsOf(context).asset_decimals);
  return Number((tokenMs * oneToken * BigInt(PERCENT_A_YEAR)) / BigInt(100 * YEAR));
}

export function basePaid({ db }: Context, account_id: Uint8Array): number {
  return total(db.all(rewards, { account_id }).filter(({ provider }) => provider === null));
}

/** Divides the provider's share of what it has earned among its stakes, to be paid with the next rewards. */
export function shareEarnings(context: Context, provider: Provider, earnings: bigint): void {
  const delegated = delegatedTo(context, provider.pubkey);
  const staked = delegated.reduce((sum, { balance }) => sum + balance, 0);
  const shared = Number(earnings) * Number(shareOf(context, provider));
  for (const { account_id, balance } of delegated) {
    const amount = Math.floor(shared * (balance / staked));
    const reward = { account_id, provider: provider.pubkey, amount, time: context.time, is_paid: false };
    if (amount > 0) context.db.create(rewards, reward);
  }
}

/** The chain's payments carry no memo, so those to an account that demands one wait until it stops. */
function payableStakes(context: Context) {
  return context.db.all(stakes).filter(({ account_id }) => !requiresMemo(context, account_id));
}

function payRewards(context: OperationContext): void {
  const { db, time } = context;
  const earnings = settingsOf(context).practice_provider_earnings;
  for (const provider of activeProviders(context)) shareEarnings(context, provider, earnings);
  const stakers = new Map(payableStakes(context).map(({ account_id }) => [toHex(account_id), account_id]));
  for (const account_id of stakers.values()) {
    const base = baseEarned(context, account_id) - basePaid(context, account_id);
    if (base > 0) db.create(rewards, { account_id, provider: null, amount: base, time, is_paid: false });
    const unpaid = db.all(rewards, { account_id, is_paid: false });
    if (unpaid.length === 0) continue;
    const [pool, amount] = [chainAccount(context, 'REWARD_POOL'), BigInt(total(unpaid))];
    move(context, pool, accountOf(context, account_id), chrOf(context), amount);
    for (const reward of unpaid) db.update(rewards, reward, { is_paid: true, time });
  }
}

export function startPayouts(context: OperationContext): void {
  const { pool_amount_to_mint, staking_rewards_payout_interval_ms } = settingsOf(context);
  mint(context, chainAccount(context, 'REWARD_POOL'), chrOf(context), pool_amount_to_mint);
  context.db.create(schedule, { next_payout_at: context.time + staking_rewards_payout_interval_ms });
}

payouts.operation(BEGIN_BLOCK, { height: integer }, (begun) => {
  // Blocks are built only when something is due, so the last one may be long ago.
  const context = { ...begun, time: Math.max(begun.time, Math.floor(begun.network.now())) };
  const { db, time } = context;
  const round = db.find(schedule, { next_payout_at: { below: time + 1 } });
  if (round) {
    payRewards(context);
    const next_payout_at = time + settingsOf(context).staking_rewards_payout_interval_ms;
    db.update(schedule, round, { next_payout_at });
  }
  for (const stake of payableStakes(context)) {
    if (stake.network !== 'CHR' || stake.withdrawal_at === null || stake.withdrawal_at > time) continue;
    const [deposit, owner] = [chainAccount(context, 'DEPOSIT'), accountOf(context, stake.account_id)];
    move(context, deposit, owner, chrOf(context), BigInt(stake.balance));
    changeStake(context, stake, { balance: 0, withdrawal_at: null });
  }
});

/** When the chain next needs a block: to pay, or for its time to pass something that waits. */
export function nextBlockAt(context: Context): number {
  const { db, time } = context;
  const payable = payableStakes(context);
  const isOwed = payable.some(
    (stake) =>
      providerAt(stake, time) || baseEarned(context, stake.account_id) > basePaid(context, stake.account_id),
  );
  const waits = [
    ...db.all(stakes).map(({ change_at }) => change_at ?? 0),
    ...activeProviders(context).map(({ next_share_at }) => next_share_at),
  ];
  return Math.min(
    ...(isOwed ? db.all(schedule).map(({ next_payout_at }) => next_payout_at) : []),
    ...payable.flatMap(({ network, withdrawal_at }) => (network === 'CHR' && withdrawal_at) || []),
    ...waits.filter((until) => until > time),
    nextPointAt(context),
  );
}
