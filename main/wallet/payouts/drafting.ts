import { setImmediate } from 'node:timers/promises';
import { DAY_MS } from '../../../shared/time.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { type Draft, type DraftContext, draftOf, type PayableRow, planContext } from '../../signing/draft.ts';
import type { Drafts } from '../../signing/order.ts';
import { MAX_BUNDLE_SIZE } from '../../signing/request-file.ts';
import type { PayoutRecord } from '../../store/tables/payouts.ts';
import { joinPlans, type Plan, type PlanContext } from '../../tokens/plan.ts';
import { checkChain, checkFunds } from './checks.ts';
import { transferOf } from './row-checks.ts';
import { expectedTime, PayoutRefusedError, readLimits, split } from './split.ts';

/** Time for the review and a restart. A transaction that is rejected keeps its rows until its deadline. */
const SLACK_MS = 60 * 60_000;

/**
 * Each transaction has its own deadline: an hour, and twice the time that the payout takes to reach it. One that
 * awaits other signers ends the drafting, since it shows who must sign them all.
 */
export async function draftBatches(
  chain: Chain,
  context: DraftContext,
  { id: payoutId, accountId }: PayoutRecord,
  rows: PayableRow[],
  onProgress: (done: number) => void,
): Promise<Drafts> {
  checkChain(chain);
  await checkFunds(chain, accountId, rows);
  const last = await chain.client.lastBlock();
  const limits = await readLimits(chain, accountId, last.timestamp);
  const start = Math.max(context.now, last.timestamp);
  const plans = tokensOf(chain).planTransfers(
    rows.map(({ payment }) => transferOf(accountId, payment)),
    {
      ...planContext(chain, last, context),
      lastsUntil: start + expectedTime(rows.length, rows.length, limits),
    },
  );

  const drafts: Draft[] = [];
  let done = 0;
  for await (const group of split(plans, limits)) {
    const batch = { payoutId, step: drafts.length, rows: rows.slice(done, done + group.length) };
    done += group.length;
    const deadline = start + SLACK_MS + 2 * expectedTime(done, drafts.length + 1, limits);
    const draft = draftOf(chain, joinPlans(group), context, { height: last.height, deadline });
    drafts.push({ ...draft, batch });
    if (draft.awaited.length > 0) break;
    onProgress(done);
    await setImmediate();
  }
  const [first, ...more] = drafts;
  if (first) return [first, ...more];
  throw new Error('A payout has at least one row.');
}

/** Where others must sign, all the transactions of a payout are one proposal. */
export async function planProposal(
  chain: Chain,
  context: PlanContext,
  { accountId }: PayoutRecord,
  rows: PayableRow[],
  now: number,
): Promise<Plan[]> {
  const { maxBytes, points } = await readLimits(chain, accountId, context.moment.time);
  // Points come back while the signatures are gathered.
  const limits = { maxBytes, points: points && { ...points, available: points.max } };
  const transfers = rows.map(({ payment }) => transferOf(accountId, payment));
  const plans: Plan[] = [];
  let done = 0;
  for await (const group of split(tokensOf(chain).planTransfers(transfers, context), limits)) {
    if (plans.length === MAX_BUNDLE_SIZE) {
      throw new PayoutRefusedError(
        `A proposal holds ${MAX_BUNDLE_SIZE} transactions, which with these signers and this chain is ${done} rows. Split the sheet.`,
      );
    }
    plans.push(joinPlans(group));
    done += group.length;
  }
  const takes = expectedTime(done, plans.length, limits);
  if (now + takes < (context.lastsUntil ?? Infinity)) return plans;
  throw new PayoutRefusedError(
    `Under the chain’s rate limit, paying these rows takes ${Math.ceil(takes / DAY_MS)} days. Give the proposal more than that.`,
  );
}
