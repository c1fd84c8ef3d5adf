import * as z from 'zod';
import type { IdSchema } from '../../../shared/ids.ts';
import { AccountId, AssetId, DescriptorId } from '../../../shared/ids.ts';
import { hexBytes } from '../../postchain/rest/fields.ts';
import { asId, bytes } from '../../postchain/shapes.ts';

/** ft3-lib sends bytes as hex text, and older nodes answer with it. A chain takes either. */
export const bytesOrHex = z.union([bytes, hexBytes], 'must be bytes or hex text');

export function idOf<Id extends string>(id: IdSchema<Id>) {
  return asId(bytesOrHex, id);
}

export const accountId = idOf(AccountId);
export const assetId = idOf(AssetId);
export const descriptorId = idOf(DescriptorId);

/** The wallet writes ids as ft3-lib does, since dapps built on it read them back from the history as text. */
export function asText(id: string): string {
  return id.toLowerCase();
}
