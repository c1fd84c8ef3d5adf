import type { BalanceChange, Warning } from '../../shared/review.ts';
import type { Leg } from '../tokens/tokens.ts';
import type { Facts } from './facts.ts';
import { accountInWords, amountInWords, partyOf } from './words.ts';

export function paidBy({ account, assetId, amount }: Leg): Leg {
  return { account, assetId, amount: -amount };
}

/** One sum for each asset of each account. */
export function netMoves(moves: Leg[]): Leg[] {
  const sums = new Map<string, Leg>();
  for (const move of moves) {
    const key = `${move.account}/${move.assetId}`;
    sums.set(key, { ...move, amount: (sums.get(key)?.amount ?? 0n) + move.amount });
  }
  return [...sums.values()];
}

/** A signature outlasts the chain's refusal, so too large a payment is not a harmless one. */
export function overBalanceWarnings(
  { account, assetId, amount }: Leg,
  held: bigint,
  facts: Facts,
): Warning[] {
  if (amount <= held) return [];
  const [paid, balance] = [amount, held].map((each) => amountInWords(each, assetId, facts));
  const message = `This takes ${paid} from ${accountInWords(account, facts)}, which holds only ${balance}. The chain refuses it while the account has too little, but once signed it can still go through later.`;
  return [{ code: 'over-balance', severity: 'danger', message }];
}

/** For the accounts whose balances the wallet knows. What cancels out is left out. */
export function balanceChanges(moves: Leg[], facts: Facts): BalanceChange[] {
  return netMoves(moves).flatMap(({ account, assetId, amount }) => {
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
