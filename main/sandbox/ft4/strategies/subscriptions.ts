import { bytesToText, ensure, fail } from '../../dapp/errors.ts';
import { type Context, Module } from '../../dapp/module.ts';
import { tuple } from '../../dapp/records.ts';
import { bytes, gtv, integer, list, nullable, rowid, withDefault } from '../../dapp/types.ts';
import { accountOf } from '../accounts.ts';
import { assetOf, flatAssetView } from '../assets.ts';
import { authenticatedOperation, beforeAuthentication } from '../auth.ts';
import { Page, pageOf, paging } from '../pages.ts';
import { DAY, namesIn } from '../settings.ts';
import { claimDeposits } from './deposits.ts';
import { Prices, priceList } from './fees.ts';
import { strategy } from './registration.ts';
import { transferRules } from './transfer-rules.ts';

export const subscriptionStrategy = new Module(`${transferRules.name}.subscription`, 'ft4');

const terms = { asset_id: bytes, period_millis: integer, last_payment: integer };
const subscriptions = subscriptionStrategy.entity(
  'subscription',
  { account: bytes, ...terms },
  { keys: [['account']] },
);

const planOf = subscriptionStrategy.arguments(
  subscriptionStrategy.struct('module_args', {
    asset: gtv,
    subscription_period_days: integer,
    free_operations: withDefault(gtv, []),
    subscription_account: withDefault(nullable(bytes), null),
  }),
  (args) => ({
    ...priceList('subscription', args.asset, args.subscription_account),
    period: args.subscription_period_days * DAY,
    freeOperations: ['ft4.renew_subscription', ...namesIn(args.free_operations)],
  }),
);

function subscriptionOf({ db }: Context, account: Uint8Array) {
  return (
    db.find(subscriptions, { account }) ??
    fail(`MISSING SUBSCRIPTION: No subscription for account <${bytesToText(account)}>`)
  );
}

strategy(
  subscriptionStrategy,
  'ras_transfer_subscription',
  { asset_id: bytes },
  (context, account, { asset_id }) => {
    const { charge, period } = planOf(context);
    claimDeposits(context, account, 'subscription');
    charge(context, account, asset_id);
    context.db.create(subscriptions, {
      account: account.id,
      asset_id,
      period_millis: period,
      last_payment: context.time,
    });
  },
);

authenticatedOperation(subscriptionStrategy, 'renew_subscription', {
  parameters: { asset_id: nullable(bytes) },
  flags: ['T'],
  message: () => '\nto renew subscription for account: {account_id}',
  run(context, { asset_id }, { account }) {
    const { charge, period } = planOf(context);
    const subscription = subscriptionOf(context, account.id);
    charge(context, account, asset_id ?? subscription.asset_id);
    const left = Math.max(0, subscription.last_payment + subscription.period_millis - context.time);
    context.db.update(subscriptions, subscription, {
      period_millis: left + period,
      last_payment: context.time,
    });
  },
});

beforeAuthentication.extend(subscriptionStrategy, (context, account) => {
  const subscription = context.db.find(subscriptions, { account: account.id });
  if (!subscription || planOf(context).freeOperations.includes(context.operation.name)) return;
  const end = subscription.last_payment + subscription.period_millis;
  ensure(context.time <= end, 'SUBSCRIPTION EXPIRED: Subscription has expired');
});

subscriptionStrategy.query('get_subscription_assets', {}, Prices, (context) =>
  planOf(context).prices(context),
);

subscriptionStrategy.query(
  'get_subscription_period_millis',
  {},
  integer,
  (context) => planOf(context).period,
);

subscriptionStrategy.query(
  'get_subscription_details',
  { account_id: bytes },
  tuple({ rowid, ...terms }),
  (context, { account_id }) => {
    const { account, ...details } = subscriptionOf(context, account_id);
    return details;
  },
);

const Filter = subscriptionStrategy.struct('subscription_filter', { account_ids: nullable(list(bytes)) });

subscriptionStrategy.query(
  'get_subscriptions_filtered',
  { subscription_filter: nullable(Filter), ...paging },
  Page,
  (context, args) => {
    const where = { account: args.subscription_filter?.account_ids };
    return pageOf(
      context,
      args,
      { entity: subscriptions, where },
      ({ rowid, account, asset_id, ...paid }) => ({
        ...paid,
        subscription_account_id: account,
        subscription_account_type: accountOf(context, account).type,
        ...flatAssetView('subscription_asset_', assetOf(context, asset_id)),
      }),
    );
  },
);
