import { setImmediate as breathe } from 'node:timers/promises';
import { formatBalance, tally } from '../../../shared/assets.ts';
import type { Payment, PayoutRow } from '../../../shared/contract/payouts.ts';
import type { Review } from '../../../shared/review.ts';
import type { Facts } from '../../review/facts.ts';
import { type Payments, paymentsIn } from '../../review/payout.ts';
import { review } from '../../review/review.ts';
import { type Chain, tokensOf } from '../../signing/chain.ts';
import { type Draft, draftOf, signedOnlyBy } from '../../signing/draft.ts';
import { WrongSignersError } from '../../signing/transactions.ts';
import type { Batch } from '../../store/tables/batches.ts';
import type { PayoutRecord } from '../../store/tables/payouts.ts';
import { joinPlans } from '../../tokens/plan.ts';
import { momentAfter } from '../../tokens/rules.ts';
import type { Parts } from '../parts.ts';
import { transferOf } from './examine.ts';
import { expectedTime, maxTransactionBytes, PayoutRefusedError, split } from './split.ts';

/** Time for the review and a restart. A transaction that is rejected keeps its rows until its deadline. */
const SLACK_MS = 60 * 60_000;

export type PayableRow = PayoutRow & { payment: Payment };

export interface BatchDraft {
  draft: Draft;
  review: Review;
  rows: PayableRow[];
  /** Decoded from the draft, one for each row. */
  payments: Payments;
}

/** Each transaction has its own deadline: an hour, and twice the time that the payout takes to reach it. */
export async function draftBatches(
  { host, custody, payouts }: Parts,
  chain: Chain,
  { accountId }: PayoutRecord,
  rows: PayableRow[],
  facts: Facts,
): Promise<BatchDraft[]> {
  const tokens = tokensOf(chain);
  for (const { asset, amount } of tally(rows.map(({ payment }) => payment))) {
    const held = await tokens.balance(accountId, asset.id);
    if (held >= amount) continue;
    throw new PayoutRefusedError(
      `The account holds ${formatBalance({ asset, amount: held })}, and these rows need ${formatBalance({ asset, amount })}. Add to it first.`,
    );
  }

  const last = await chain.client.lastBlock();
  const limits = {
    maxBytes: await maxTransactionBytes(chain),
    points: await tokens.access.points(accountId, last.timestamp),
  };
  const start = Math.max(host.clock.now(), last.timestamp);
  const keys = await custody.held();
  const plans = tokens.planTransfers(
    rows.map(({ payment }) => transferOf(accountId, payment)),
    {
      held: keys,
      hashVersion: chain.facts.hashVersion,
      moment: momentAfter(last),
      lastsUntil: start + expectedTime(rows.length, rows.length, limits),
    },
  );

  const batches: BatchDraft[] = [];
  let done = 0;
  for await (const group of split(plans, limits)) {
    done += group.length;
    const deadline = start + SLACK_MS + 2 * expectedTime(done, batches.length + 1, limits);
    const draft = draftOf(chain, joinPlans(group), { height: last.height, deadline, salt: host.random(32) });
    if (signedOnlyBy(draft, keys).awaited.length > 0) {
      throw new WrongSignersError('This payout needs signatures from outside this wallet.');
    }
    batches.push({
      draft,
      review: review(
        draft.body,
        facts,
        draft.messages.map(({ signer }) => signer),
      ),
      rows: rows.slice(done - group.length, done),
      payments: paymentsIn(draft.body),
    });
    payouts.report('Preparing the transactions', done, rows.length);
    await breathe();
  }
  return batches;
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
