import * as z from 'zod';
import type { Asset } from '../../../shared/assets.ts';
import { AccountId, AssetId, ChainRid } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';

const MAX_DECIMALS = 78;

export const amountReply = z.bigint().nonnegative();

export const assetReply = z
  .object({
    id: AssetId,
    name: z.string(),
    symbol: z.string(),
    decimals: z.int().min(0).max(MAX_DECIMALS),
    blockchain_rid: ChainRid,
  })
  .transform(
    ({ id, name, symbol, decimals, blockchain_rid }): Asset => ({
      id,
      name: visible(name),
      symbol: visible(symbol),
      decimals,
      issuer: blockchain_rid,
    }),
  );

export const balanceReply = z.object({ asset: assetReply, amount: amountReply });

/** FT4 1.0 answers some account queries with the bare id. */
export const accountReply = z.union([z.object({ id: AccountId }).transform(({ id }) => id), AccountId]);

/** Null allows any asset; an empty list allows none. */
export const allowedAssetsReply = z
  .array(z.object({ asset_id: AssetId, min_amount: amountReply }))
  .nullable();
