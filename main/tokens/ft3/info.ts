import * as z from 'zod';
import type { ChainInfo } from '../../../shared/contract/chain-info.ts';
import { chainText } from '../../../shared/text.ts';
import type { ChainClient } from '../../postchain/client.ts';

const words = z.string().transform(chainText);
const about = z.looseObject({ name: words, website: words, description: words });

/** The first versions have no rate limiter. */
const activeLimit = z.object({
  rate_limit_active: z.literal(1),
  rate_limit_max_points: z.int(),
  rate_limit_recovery_time: z.int().positive(),
  rate_limit_points_at_account_creation: z.int(),
});

export async function readInfo(client: ChainClient): Promise<ChainInfo> {
  const { name, website, description, ...rest } = await client.query(
    'ft3.get_blockchain_info',
    {},
    { shape: about },
  );
  const limit = activeLimit.safeParse(rest).data;
  const rateLimit = limit && {
    max: limit.rate_limit_max_points,
    recoveryMs: limit.rate_limit_recovery_time,
    atStart: limit.rate_limit_points_at_account_creation,
  };
  return { name, website, description, rateLimit: rateLimit ?? null };
}
