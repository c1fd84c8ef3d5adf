import * as z from 'zod';
import type { Asset, Balance } from '../../../shared/assets.ts';
import { assetText } from '../../../shared/assets.ts';
import { type AssetId, ChainRid } from '../../../shared/ids.ts';
import { int64 } from '../../postchain/shapes.ts';
import { assetId } from './values.ts';

/** Anyone may register an asset, name any bytes as its issuer, and give it to an account. */
const issuer = z.catch(ChainRid, ChainRid.parse('0'.repeat(64)));

/** An FT3 asset has a name alone, and is counted in whole units. */
function assetOf(id: AssetId, name: string, issuer: ChainRid): Asset {
  return { id, name: assetText(name), symbol: assetText(name), decimals: 0, issuer };
}

export const assetReply = z
  .object({ id: assetId, name: z.string(), issuing_chain_rid: issuer })
  .transform(({ id, name, issuing_chain_rid }) => assetOf(id, name, issuing_chain_rid));

export const balanceReply = z
  .object({ id: assetId, name: z.string(), amount: int64, chain_id: issuer })
  .transform(({ id, name, amount, chain_id }): Balance => ({ asset: assetOf(id, name, chain_id), amount }));
