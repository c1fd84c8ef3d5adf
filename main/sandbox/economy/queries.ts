import { toHex } from '../../../shared/bytes.ts';
import { type Context, Module } from '../dapp/module.ts';
import { boolean, bytes, integer, nullable, withDefault } from '../dapp/types.ts';
import { accountOf } from '../ft4/accounts.ts';
import { AssetView } from '../ft4/asset-queries.ts';
import { assetView } from '../ft4/assets.ts';
import { chrOf, decimal, ECONOMY, Network, settingsOf } from './model.ts';
import { baseEarned, basePaid, PERCENT_A_YEAR, rewards, total } from './rewards.ts';
import { delegatedTo, hasChanged, isSameProvider, providerAt, type Stake, stakes } from './stakes.ts';

export const stakingQueries = new Module(ECONOMY);

const ofAccount = { account_id: bytes };
const onNetwork = { account_id: bytes, network: Network };
const anyNetwork = { network: withDefault(nullable(Network), null) };

const sum = (held: Stake[]) => held.reduce((staked, { balance }) => staked + balance, 0);
const countAccounts = (held: Stake[]) => new Set(held.map(({ account_id }) => toHex(account_id))).size;

/** For the queries that refuse an account that does not exist. The others answer 0 or null. */
function existing<Args extends { account_id: Uint8Array }>(context: Context, args: Args): Args {
  accountOf(context, args.account_id);
  return args;
}

function firstProvider({ time }: Context, held: Stake[]): Uint8Array | null {
  return held.map((stake) => providerAt(stake, time)).find(Boolean) ?? null;
}

stakingQueries.query('get_chr_asset', {}, AssetView, (context) => assetView(chrOf(context)));

stakingQueries.query('staking_get_current_rate', {}, decimal, () => String(PERCENT_A_YEAR / 100));

stakingQueries.query(
  'staking_get_cannot_change_before',
  {},
  integer,
  (context) => context.time + settingsOf(context).staking_delegation_delay_ms,
);

stakingQueries.query('staking_get_balance', ofAccount, integer, ({ db }, args) => sum(db.all(stakes, args)));

stakingQueries.query('staking_get_native_balance', ofAccount, integer, (context, args) =>
  sum(context.db.all(stakes, { ...existing(context, args), network: 'CHR' })),
);

stakingQueries.query('staking_get_balance_on_network', onNetwork, integer, (context, args) =>
  sum(context.db.all(stakes, existing(context, args))),
);

stakingQueries.query('staking_get_current_delegate', ofAccount, nullable(bytes), (context, args) =>
  firstProvider(context, context.db.all(stakes, args)),
);

stakingQueries.query('staking_get_current_delegate_on_network', onNetwork, nullable(bytes), (context, args) =>
  firstProvider(context, context.db.all(stakes, args)),
);

const NextChange = stakingQueries.struct('next_delegation_change', {
  pubkey: nullable(bytes),
  time: integer,
  auto_canceled: boolean,
});

stakingQueries.query(
  'staking_get_next_delegation_change',
  ofAccount,
  nullable(NextChange),
  (context, args) => {
    for (const { change_at, next_provider, is_next_removed } of context.db.all(
      stakes,
      existing(context, args),
    )) {
      if (change_at !== null && change_at > context.time)
        return { pubkey: next_provider, time: change_at, auto_canceled: is_next_removed };
    }
    return null;
  },
);

const Previous = stakingQueries.struct('previous_delegate', {
  pubkey: nullable(bytes),
  auto_undelegated: boolean,
});

stakingQueries.query('staking_get_previous_delegate', ofAccount, nullable(Previous), (context, args) => {
  const stake = context.db.find(stakes, args);
  if (!stake) return null;
  const hasLeft = stake.is_provider_removed || hasChanged(stake, context.time);
  // The real chain has this in place of null.
  return {
    pubkey: hasLeft ? stake.provider : context.hash('NULL'),
    auto_undelegated: stake.is_provider_removed,
  };
});

stakingQueries.query(
  'staking_get_withdrawal_time',
  { account_id: bytes, network: withDefault(Network, 'CHR') },
  nullable(integer),
  ({ db }, args) => db.find(stakes, args)?.withdrawal_at ?? null,
);

stakingQueries.query('staking_rewards_for', ofAccount, integer, (context, args) =>
  baseEarned(context, existing(context, args).account_id),
);

stakingQueries.query('staking_get_rewards_paid', ofAccount, integer, (context, args) =>
  basePaid(context, existing(context, args).account_id),
);

stakingQueries.query('staking_rewards_claimable_for', ofAccount, integer, (context, args) => {
  const { account_id } = existing(context, args);
  return baseEarned(context, account_id) - basePaid(context, account_id);
});

stakingQueries.query(
  'staking_get_shared_rewards_paid',
  { account_id: bytes, provider_pubkey: nullable(bytes), since: nullable(integer) },
  integer,
  (context, args) => {
    const { account_id, provider_pubkey, since } = existing(context, args);
    const paid = context.db.all(rewards, { account_id, is_paid: true, time: { above: (since ?? 0) - 1 } });
    return total(
      paid.filter(({ provider }) => provider && isSameProvider(provider, provider_pubkey ?? provider)),
    );
  },
);

stakingQueries.query('staking_total_stake', {}, integer, ({ db }) => sum(db.all(stakes)));

stakingQueries.query('staking_total_accounts', {}, integer, ({ db }) =>
  countAccounts(db.all(stakes, { balance: { above: 0 } })),
);

stakingQueries.query('staking_total_delegated', anyNetwork, integer, ({ db, time }, args) =>
  sum(db.all(stakes, args).filter((stake) => providerAt(stake, time))),
);

for (const [name, measure] of Object.entries({ total_delegation: sum, number_of_delegates: countAccounts })) {
  stakingQueries.query(`staking_get_${name}_to`, { pubkey: bytes, ...anyNetwork }, integer, (context, args) =>
    measure(delegatedTo(context, args.pubkey).filter(({ network }) => network === (args.network ?? network))),
  );
}
