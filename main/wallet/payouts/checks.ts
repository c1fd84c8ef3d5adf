import { contradictionOf, formatBalance, symbolOf, tally } from '../../../shared/assets.ts';
import { type AccountRef, sameAccount } from '../../../shared/contract/call.ts';
import type { AccountId } from '../../../shared/ids.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { PayableRow } from '../../signing/draft.ts';
import type { Store } from '../../store/store.ts';
import { PayoutRefusedError } from './split.ts';

export function checkChain({ facts }: Chain): void {
  if (facts.standardOperations) return;
  throw new PayoutRefusedError(
    'This chain’s transactions can have no deadline, so Latchkey could not tell a failed payment from one that may still arrive, or a repeated one from the first. Pay these one at a time, with Send.',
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
export async function checkNoneQueued(store: Store, account: AccountRef): Promise<void> {
  const busy = (await store.payouts.list()).find(
    ({ from, counts }) => sameAccount(account)(from) && counts.queued + counts.sending > 0,
  );
  if (busy)
    throw new PayoutRefusedError(
      `The payout “${busy.name}” is under way from this account. Wait for it, or stop it.`,
    );
}
