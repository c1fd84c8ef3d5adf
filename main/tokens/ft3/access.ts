import * as z from 'zod';
import { MANAGE, TRANSFER } from '../../../shared/descriptors.ts';
import type { ChainClient } from '../../postchain/client.ts';
import type { Access, AuthHandler } from '../access.ts';
import { joinPlans, type Plan } from '../plan.ts';
import { pointsAt } from '../points.ts';
import type { Tokens } from '../tokens.ts';
import { Authoriser } from './authorise.ts';
import { idFor, MAX_RULES } from './descriptor.ts';
import { readInfo } from './info.ts';
import { accountId, asText } from './values.ts';

const pointsReply = z.object({ points: z.int(), last_update: z.int() });

/** FT3 has no query for these: its checks are part of its operations. */
const AUTH_HANDLERS: AuthHandler[] = [
  { scope: 'ft3.transfer', flags: [TRANSFER], dynamic: false, isLibraryDefault: true },
  { scope: 'ft3.add_auth_descriptor', flags: [MANAGE], dynamic: false, isLibraryDefault: true },
  { scope: 'ft3.delete_auth_descriptor', flags: [], dynamic: true, isLibraryDefault: true },
  {
    scope: 'ft3.delete_all_auth_descriptors_exclude',
    flags: [MANAGE],
    dynamic: false,
    isLibraryDefault: true,
  },
  { scope: 'app', flags: [], dynamic: true, isLibraryDefault: false },
];

export function ft3Access(client: ChainClient, tokens: Tokens): Access {
  return {
    terms: async () => ({
      maxRules: MAX_RULES,
      maxDescriptors: null,
      flags: [TRANSFER, MANAGE],
      evmSigners: false,
      logins: false,
      keepsEarlyKeys: false,
    }),

    idOf: idFor,

    accountsWith: (id) =>
      client.query(
        'ft3.get_accounts_by_auth_descriptor_id',
        { descriptor_id: asText(id) },
        { shape: z.array(accountId) },
      ),

    authHandlers: async () => AUTH_HANDLERS,

    async points(account, chainTime) {
      const { rateLimit } = await readInfo(client);
      if (!rateLimit) return null;
      const { points, last_update } = await client.query(
        'ft3.get_account_rate_limit_last_update',
        { account_id: asText(account) },
        { shape: pointsReply },
      );
      return pointsAt(chainTime, { points, lastUpdate: last_update }, rateLimit);
    },

    async planChanges(account, changes, context) {
      const authoriser = new Authoriser(tokens, context);
      const plans: Plan[] = [];
      for (const change of changes) plans.push(await authoriser.change(account, change));
      return joinPlans(plans);
    },
  };
}
