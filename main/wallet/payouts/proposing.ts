import type { Requested } from '../../../shared/contract/call.ts';
import type { Warning } from '../../../shared/review.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { StaleRequestError } from '../../signing/approvals.ts';
import { MAX_BUNDLE_SIZE } from '../../signing/request-file.ts';
import type { PayoutRecord } from '../../store/tables/payouts.ts';
import { joinPlans, type Plan, type PlanContext } from '../../tokens/plan.ts';
import type { Parts } from '../calls.ts';
import type { Backing } from '../proposals/offers.ts';
import { checkReplacements } from './checks.ts';
import type { PayableRow } from './drafting.ts';
import { PAID_BEFORE, PROPOSED_BEFORE, transferOf } from './examine.ts';
import { asTheyStand, readJoint } from './joint.ts';
import { expectedTime, maxTransactionBytes, PayoutRefusedError, split } from './split.ts';
import { rowWarnings } from './warnings.ts';

const DAY_MS = 86_400_000;

/**
 * Where others must sign, all the transactions of a payout are one proposal. The rows are bound to its bytes
 * before any copy can leave, so whoever sends it they are seen to be paid, and they are not offered again
 * while it can land.
 */
export function offerPayout(
  parts: Parts,
  { id, chainRid, accountId }: PayoutRecord,
  { rows, gaps, known }: { rows: PayableRow[]; gaps: Warning[]; known: number },
  refusal: Error,
): Promise<Requested> {
  const { store, offers, payouts, host } = parts;
  const transfers = rows.map(({ payment }) => transferOf(accountId, payment));

  async function plan(chain: Chain, context: PlanContext): Promise<Plan[]> {
    const tokens = tokensOf(chain);
    const points = await tokens.access.points(accountId, context.moment.time);
    // Points come back while the signatures are gathered.
    const limits = {
      maxBytes: await maxTransactionBytes(chain),
      points: points && { ...points, available: points.max },
    };
    const plans: Plan[] = [];
    let done = 0;
    for await (const group of split(tokens.planTransfers(transfers, context), limits)) {
      if (plans.length === MAX_BUNDLE_SIZE) {
        throw new PayoutRefusedError(
          `A proposal holds ${MAX_BUNDLE_SIZE} transactions, which with these signers and this chain is ${done} rows. Split the sheet.`,
        );
      }
      plans.push(joinPlans(group));
      done += group.length;
    }
    const takes = expectedTime(done, plans.length, limits);
    if (host.clock.now() + takes < (context.lastsUntil ?? Infinity)) return plans;
    throw new PayoutRefusedError(
      `Under the chain’s rate limit, paying these rows takes ${Math.ceil(takes / DAY_MS)} days. Give the proposal more than that.`,
    );
  }

  const backing: Backing = {
    payoutId: id,
    rows,
    async bind(proposalId, chain, bundle) {
      const joint = await readJoint(parts, chain, bundle, { rows });
      checkReplacements(joint.batches, await store.batches.of(id));
      if (!(await store.batches.bind(id, known, await asTheyStand(joint, host.clock.now()), proposalId))) {
        throw new StaleRequestError('The payout has changed since this proposal was drafted.');
      }
      await payouts.resume();
    },
  };
  // One payment shows who can sign them all.
  const sample = async (chain: Chain, context: PlanContext) =>
    joinPlans(
      await Promise.all(transfers.slice(0, 1).map((each) => tokensOf(chain).planTransfer(each, context))),
    );
  // A proposer who holds none of the keys gets no review.
  const repeats = rowWarnings(rows).filter(({ code }) => code === PAID_BEFORE || code === PROPOSED_BEFORE);
  const note = [...repeats, ...gaps][0]?.message;
  return offers.make(chainRid, sample, refusal, { plan, backing, note });
}
