import { setImmediate } from 'node:timers/promises';
import type { Payment, PayoutRow } from '../../../shared/contract/payouts.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { type Instalment, instalmentOf } from '../../review/payout.ts';
import { type Draft, draftOf, signedOnlyBy } from '../../signing/draft.ts';
import { WrongSignersError } from '../../signing/transactions.ts';
import type { PayoutRecord } from '../../store/tables/payouts.ts';
import { joinPlans } from '../../tokens/plan.ts';
import { momentAfter } from '../../tokens/rules.ts';
import type { Parts } from '../calls.ts';
import { transferOf } from './examine.ts';
import { expectedTime, maxTransactionBytes, split } from './split.ts';

/** Time for the review and a restart. A transaction that is rejected keeps its rows until its deadline. */
const SLACK_MS = 60 * 60_000;

export type PayableRow = PayoutRow & { payment: Payment };

export interface BatchDraft extends Instalment {
  draft: Draft;
  /** Its place among those that are signed with it. */
  step: number;
  /** One for each payment. */
  rows: PayableRow[];
}

/** Each transaction has its own deadline: an hour, and twice the time that the payout takes to reach it. */
export async function draftBatches(
  { host, keyStore, payouts }: Parts,
  chain: Chain,
  { accountId }: PayoutRecord,
  rows: PayableRow[],
): Promise<BatchDraft[]> {
  const tokens = tokensOf(chain);
  const last = await chain.client.lastBlock();
  const limits = {
    maxBytes: await maxTransactionBytes(chain),
    points: await tokens.access.points(accountId, last.timestamp),
  };
  const start = Math.max(host.clock.now(), last.timestamp);
  const keys = await keyStore.held();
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
    const taken = rows.slice(done - group.length, done);
    batches.push({ ...instalmentOf(draft.body), draft, step: batches.length, rows: taken });
    payouts.report('Preparing the transactions', done, rows.length);
    await setImmediate();
  }
  return batches;
}
