import { contradictionOf, formatBalance, symbolOf, tally } from '../../../shared/assets.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { AccountId } from '../../../shared/ids.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { PayableRow } from '../../signing/draft.ts';
import type { Store } from '../../store/store.ts';
import { PayoutRefusedError } from './split.ts';

export function checkChain({ facts }: Chain): void {
  if (facts.standardOperations) return;
  throw new PayoutRefusedError(
    'This chain has no timeb and no nop, so a failed payout could never be proved dead, and a repeated one would pass for paid. Pay these one at a time, under Send.',
  );
}

export async function checkFunds(chain: Chain, accountId: AccountId, rows: PayableRow[]): Promise<void> {
  const tokens = tokensOf(chain);
  for (const { asset, amount } of tally(rows.map(({ payment }) => payment))) {
    const [held, pinned] = await Promise.all([tokens.balance(accountId, asset.id), tokens.asset(asset.id)]);
    if (pinned && contradictionOf(asset, pinned)) {
      throw new PayoutRefusedError(
        `This sheet was read with other decimals or another name for ${symbolOf(pinned)} than it has. Load the sheet again.`,
      );
    }
    if (held >= amount) continue;
    throw new PayoutRefusedError(
      `The account holds ${formatBalance({ asset, amount: held })}, and these rows need ${formatBalance({ asset, amount })}. Add to it first.`,
    );
  }
}

/** Two payouts at once would take each other's points, counters and balance. */
export async function checkNoneQueued(store: Store, { chainRid, accountId }: AccountRef): Promise<void> {
  const busy = (await store.payouts.list()).find(
    ({ from, counts }) =>
      from.chainRid === chainRid && from.accountId === accountId && counts.queued + counts.sending > 0,
  );
  if (busy)
    throw new PayoutRefusedError(
      `The payout “${busy.name}” is under way from this account. Wait for it, or stop it.`,
    );
}
