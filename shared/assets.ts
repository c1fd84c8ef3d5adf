import { formatAmount } from './amount.ts';
import type { AssetId, ChainRid } from './ids.ts';

const MAX_SYMBOL_LENGTH = 16;

/** Names and symbols are neither unique nor vetted. Only the id tells assets apart. */
export interface Asset {
  id: AssetId;
  name: string;
  symbol: string;
  decimals: number;
  issuer: ChainRid;
}

export interface Balance {
  asset: Asset;
  amount: bigint;
}

/** A symbol that is not one short word is cut and quoted, so that it cannot pass for part of a sentence. */
export function symbolOf({ symbol }: Asset): string {
  if (/^[\p{L}$][\p{L}\p{N}$._-]*$/u.test(symbol) && symbol.length <= MAX_SYMBOL_LENGTH) return symbol;
  const cut = [...symbol.replace(/["“”]/g, "'")];
  return `“${cut.slice(0, MAX_SYMBOL_LENGTH).join('')}${cut.length > MAX_SYMBOL_LENGTH ? '…' : ''}”`;
}

export function formatBalance({ amount, asset }: Balance): string {
  return `${formatAmount(amount, asset.decimals)} ${symbolOf(asset)}`;
}

/** One sum for each asset, in the order of their first appearance. */
export function tally(amounts: Balance[]): Balance[] {
  const sums = new Map<AssetId, Balance>();
  for (const { asset, amount } of amounts) {
    sums.set(asset.id, { asset, amount: (sums.get(asset.id)?.amount ?? 0n) + amount });
  }
  return [...sums.values()];
}
