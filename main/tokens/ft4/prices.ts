import * as z from 'zod';
import type { Balance } from '../../../shared/assets.ts';
import { AssetId } from '../../../shared/ids.ts';
import type { ChainClient } from '../../postchain/client.ts';
import type { Tokens } from '../tokens.ts';
import { amountReply } from './replies.ts';

const pricesReply = z.array(z.object({ asset_id: AssetId, amount: amountReply }));

/** What opening an account, or a period of its subscription, costs in each asset that the chain takes. */
export async function readPrices(client: ChainClient, tokens: Tokens, of: 'fee' | 'subscription') {
  return withAssets(tokens, await client.query(`ft4.get_${of}_assets`, {}, { shape: pricesReply }));
}

/** A chain may be configured with an asset that it has not registered. Nobody can pay in that. */
export async function withAssets(tokens: Tokens, amounts: z.output<typeof pricesReply>): Promise<Balance[]> {
  const assets = await Promise.all(amounts.map(({ asset_id }) => tokens.asset(asset_id)));
  return amounts.flatMap(({ amount }, i) => (assets[i] ? { asset: assets[i], amount } : []));
}

export function readSubscriptionPeriod(client: ChainClient): Promise<number> {
  return client.query('ft4.get_subscription_period_millis', {}, { shape: z.int() });
}
