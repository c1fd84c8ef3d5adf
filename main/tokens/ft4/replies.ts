import * as z from 'zod';
import { type Asset, assetText } from '../../../shared/assets.ts';
import { AccountId, AssetId, ChainRid } from '../../../shared/ids.ts';

const MAX_DECIMALS = 78;

const MAX_AMOUNT = 2n ** 256n - 1n;

export const amountReply = z.bigint().nonnegative().max(MAX_AMOUNT);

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
      name: assetText(name),
      symbol: assetText(symbol),
      decimals,
      issuer: blockchain_rid,
    }),
  );

export const balanceReply = z.object({ asset: assetReply, amount: amountReply });

/** Null for one that FT4 itself would not have registered, which must not hide the others of its list. */
export const listedAssetReply = assetReply.nullable().catch(null);

export const listedBalanceReply = balanceReply
  .extend({ asset: listedAssetReply })
  .transform(({ asset, amount }) => asset && { asset, amount });

/** FT4 1.0 answers some account queries with the bare id. */
export const accountReply = z.union([z.object({ id: AccountId }).transform(({ id }) => id), AccountId]);

/** Null allows any asset; an empty list allows none. */
export const allowedAssetsReply = z
  .array(z.object({ asset_id: AssetId, min_amount: amountReply }))
  .nullable();
