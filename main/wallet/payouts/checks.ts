import { formatBalance, tally } from '../../../shared/assets.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { AccountId } from '../../../shared/ids.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { Draft } from '../../signing/draft.ts';
import type { Batch } from '../../store/tables/batch-standings.ts';
import type { Parts } from '../calls.ts';
import type { PayableRow } from './drafting.ts';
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
    const held = await tokens.balance(accountId, asset.id);
    if (held >= amount) continue;
    throw new PayoutRefusedError(
      `The account holds ${formatBalance({ asset, amount: held })}, and these rows need ${formatBalance({ asset, amount })}. Add to it first.`,
    );
  }
}

/** Two payouts at once would take each other's points, counters and balance. */
export async function checkNoneQueued({ store }: Parts, { chainRid, accountId }: AccountRef): Promise<void> {
  const busy = (await store.payouts.list()).find(
    ({ from, counts }) =>
      from.chainRid === chainRid && from.accountId === accountId && counts.queued + counts.sending > 0,
  );
  if (busy)
    throw new PayoutRefusedError(
      `The payout “${busy.name}” is under way from this account. Wait for it, or stop it.`,
    );
}

/** A row whose old EVM signature can still land is signed again only on that signature's counter. */
export function checkReplacements(
  drafts: { draft: Pick<Draft, 'counters'>; rows: { row: number }[] }[],
  earlier: Batch[],
): void {
  const draftFor = new Map(drafts.flatMap(({ draft, rows }) => rows.map(({ row }) => [row, draft])));
  for (const { rows, liveCounters } of earlier) {
    const isReplacedBy = ({ counters }: Pick<Draft, 'counters'>) =>
      liveCounters.every((old) =>
        counters.some(({ descriptor, counter }) => descriptor === old.descriptor && counter === old.counter),
      );
    const row = rows.find((row) => {
      const draft = draftFor.get(row);
      return draft && !isReplacedBy(draft);
    });
    if (row === undefined) continue;
    throw new PayoutRefusedError(
      `Row ${row} has an EVM signature that can still take effect, and a new one would not void it. It ends once that key has been used for something else. Try again then.`,
    );
  }
}
