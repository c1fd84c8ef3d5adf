import type { BalanceChange } from '../../shared/review.ts';
import type { Leg } from '../tokens/tokens.ts';
import type { Facts } from './facts.ts';
import { amountInWords, partyOf } from './words.ts';

export function paidBy({ account, assetId, amount }: Leg): Leg {
  return { account, assetId, amount: -amount };
}

/** One sum for each asset of each account whose balances the wallet knows. What cancels out is left out. */
export function balanceChanges(moves: Leg[], facts: Facts): BalanceChange[] {
  const sums = new Map<string, Leg>();
  for (const move of moves) {
    const key = `${move.account}/${move.assetId}`;
    sums.set(key, { ...move, amount: (sums.get(key)?.amount ?? 0n) + move.amount });
  }
  return [...sums.values()].flatMap(({ account, assetId, amount }) => {
    const balances = facts.wallet?.holdings?.get(account);
    if (!balances || amount === 0n) return [];
    const left = (balances.find(({ asset }) => asset.id === assetId)?.amount ?? 0n) + amount;
    return {
      account: partyOf(account, facts),
      change:
        amount < 0n
          ? `−${amountInWords(-amount, assetId, facts)}`
          : `+${amountInWords(amount, assetId, facts)}`,
      leaves: left < 0n ? null : amountInWords(left, assetId, facts),
    };
  });
}
