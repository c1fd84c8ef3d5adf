import * as z from 'zod';
import type { Ability } from '../../../shared/contract/access.ts';
import { type Descriptor, MANAGE, TRANSFER } from '../../../shared/descriptors.ts';
import type { ChainClient } from '../../postchain/client.ts';
import type { Access } from '../access.ts';
import { joinPlans, type Plan } from '../plan.ts';
import { pointsAt } from '../points.ts';
import { describeFlags } from '../rights.ts';
import type { Tokens } from '../tokens.ts';
import { Authoriser } from './authorise.ts';
import { MAX_RULES } from './descriptor.ts';
import { readInfo } from './info.ts';
import { accountId, asText } from './values.ts';

const pointsReply = z.object({ points: z.int(), last_update: z.int() });

const GUARDED = [
  ['ft3.transfer', 'Send or destroy tokens', TRANSFER],
  ['ft3.add_auth_descriptor', 'Give another key access', MANAGE],
  ['ft3.delete_auth_descriptor', "End a key's access", MANAGE],
  ['ft3.delete_all_auth_descriptors_exclude', 'End the access of all other keys', MANAGE],
] as const;

export function ft3Access(client: ChainClient, tokens: Tokens): Access {
  return {
    terms: async () => ({
      maxRules: MAX_RULES,
      maxDescriptors: null,
      flags: [TRANSFER, MANAGE],
      evmSigners: false,
      mainDescriptor: false,
      logins: false,
      keepsEarlyKeys: false,
    }),

    accountsWith: (id) =>
      client.query(
        'ft3.get_accounts_by_auth_descriptor_id',
        { descriptor_id: asText(id) },
        { shape: z.array(accountId) },
      ),

    abilities: async (descriptor) => abilitiesOf(descriptor),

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

function abilitiesOf({ flags }: Descriptor): Ability[] {
  const own = GUARDED.map(([scope, title, flag]): Ability => {
    if (flags.includes(flag)) return { scope, title, verdict: 'yes', note: null };
    return scope === 'ft3.delete_auth_descriptor'
      ? { scope, title, verdict: 'depends', note: 'Only its own.' }
      : { scope, title, verdict: 'no', note: `It may not ${describeFlags([flag])}.` };
  });
  const note = 'The app decides, and the chain does not tell how.';
  return [...own, { scope: 'app', title: 'Call any other operation of the app', verdict: 'depends', note }];
}
