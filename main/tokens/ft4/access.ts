import * as z from 'zod';
import { fromHex } from '../../../shared/bytes.ts';
import type { AccessChange, Subscription } from '../../../shared/contract/access.ts';
import { MANAGE, TRANSFER } from '../../../shared/descriptors.ts';
import { type AccountId, AssetId } from '../../../shared/ids.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { QueryFailedError } from '../../postchain/errors.ts';
import type { Operation } from '../../postchain/transaction.ts';
import type { Access } from '../access.ts';
import { ifOffered } from '../optional.ts';
import { pointsAt } from '../points.ts';
import type { Tokens } from '../tokens.ts';
import { descriptorIdOf, descriptorReply, descriptorToGtv } from './descriptor.ts';
import { allHandlers } from './handlers.ts';
import { readLoginRights } from './login-config.ts';
import { allItems } from './pages.ts';
import { readPrices, readSubscriptionPeriod } from './prices.ts';
import { accountReply } from './replies.ts';
import { readConfig, readModuleArguments } from './settings.ts';

const pointsReply = z.object({ points: z.int(), last_update: z.int() });
const subscriptionReply = z.object({ asset_id: AssetId, period_millis: z.int(), last_payment: z.int() });

export function ft4Access(client: ChainClient, tokens: Tokens): Access {
  return {
    async terms() {
      const [{ auth_descriptor }, handlers] = await Promise.all([readConfig(client), allHandlers(client)]);
      return {
        maxRules: auth_descriptor.max_rules,
        maxDescriptors: auth_descriptor.max_number_per_account,
        flags: [...new Set([TRANSFER, MANAGE, ...handlers.flatMap(({ flags }) => flags)])],
        evmSigners: true,
        logins: true,
        keepsEarlyKeys: true,
      };
    },

    idOf: descriptorIdOf,

    accountsWith: (id) =>
      allItems(client, 'ft4.get_accounts_by_auth_descriptor_id', { id: fromHex(id) }, accountReply),

    authHandlers: () => allHandlers(client),

    async points(account, chainTime) {
      const { active, max_points: max, recovery_time: recoveryMs } = (await readConfig(client)).rate_limit;
      if (!active) return null;
      const { points, last_update } = await client.query(
        'ft4.get_account_rate_limit_last_update',
        { account_id: fromHex(account) },
        { shape: pointsReply },
      );
      return pointsAt(chainTime, { points, lastUpdate: last_update }, { max, recoveryMs });
    },

    planChanges: (account, changes, context) =>
      tokens.planOperations(account, changes.map(changeOperation), context),

    main: {
      async of(account) {
        const args = { account_id: fromHex(account) };
        return (await client.query('ft4.get_account_main_auth_descriptor', args, { shape: descriptorReply }))
          .id;
      },
      mandatoryFlags: async () => (await readModuleArguments(client)).mandatoryFlags,
    },

    loginRights: (config, start) => readLoginRights(client, config, start),

    subscriptions: {
      of: (account) => readSubscription(client, tokens, account),
      planRenewal: (account, asset, context) =>
        tokens.planOperations(account, [{ name: 'ft4.renew_subscription', args: [fromHex(asset)] }], context),
    },
  };
}

export function changeOperation(change: AccessChange): Operation {
  switch (change.kind) {
    case 'add':
      return { name: 'ft4.add_auth_descriptor', args: [descriptorToGtv(change.descriptor)] };
    case 'replaceMain':
      return { name: 'ft4.update_main_auth_descriptor', args: [descriptorToGtv(change.descriptor)] };
    case 'remove':
      return { name: 'ft4.delete_auth_descriptor', args: [fromHex(change.id)] };
    case 'removeSigner':
      return { name: 'ft4.delete_auth_descriptors_for_signer', args: [fromHex(change.signer)] };
    case 'removeOthers':
      return { name: 'ft4.delete_all_auth_descriptors_except_main', args: [] };
  }
}

async function readSubscription(
  client: ChainClient,
  tokens: Tokens,
  account: AccountId,
): Promise<Subscription | null> {
  const args = { account_id: fromHex(account) };
  const asked = client.query('ft4.get_subscription_details', args, { shape: subscriptionReply });
  // The query fails for an account that was opened in another way.
  const paid = await ifOffered(asked, null).catch((error: unknown) => {
    if (error instanceof QueryFailedError) return null;
    throw error;
  });
  if (!paid) return null;
  const [prices, periodMs] = await Promise.all([
    readPrices(client, tokens, 'subscription'),
    readSubscriptionPeriod(client),
  ]);
  return {
    until: paid.last_payment + paid.period_millis,
    periodMs,
    prices: prices.sort(
      (a, b) => Number(b.asset.id === paid.asset_id) - Number(a.asset.id === paid.asset_id),
    ),
  };
}
