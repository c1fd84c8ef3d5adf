import type { CommandOf } from '../../../shared/commands.ts';
import type { PayoutView } from '../../../shared/contract/payouts.ts';
import { expectedFailure, type Failure } from '../../../shared/errors.ts';
import type { UsedId } from '../../store/tables/command-ids.ts';
import { payoutOrder } from '../payouts/request.ts';
import { resultLine } from '../payouts/result.ts';
import { CommandError, type Run, withProgress } from './caller.ts';
import { conclude, type Look, waitFor } from './following.ts';
import { type CallerAccount, checkOpen } from './names.ts';
import type { Job, Sign } from './once.ts';
import { loadSheet } from './sheet.ts';

export function payoutJob(run: Run, from: CallerAccount, command: CommandOf<'payout'>): Job {
  const { deps, caller } = run;
  const { store, payouts, watcher, announce } = deps;
  const terms = ['payout', command.sheet, command.asset, command.decimalMark, command.answers];
  /** Why the rows that an earlier run left unpaid were not signed again. */
  let obstacle: Failure | null = null;
  /** What an earlier run signed has been waited for, and has not ended. */
  let isStuck = false;

  function working<Result>(work: () => Promise<Result>): Promise<Result> {
    const doing = () =>
      payouts.work ? `${payouts.work.doing}: ${payouts.work.done} of ${payouts.work.total}` : 'Preparing';
    return withProgress(caller, doing, payouts.working(work));
  }

  async function signOpenRows(id: string, sign: Sign): Promise<void> {
    const record = await store.payouts.get(id);
    if (!record) throw new CommandError('Another sheet was loaded in the wallet meanwhile. Run this again.');
    await working(async () => sign(await payoutOrder(deps, record)));
  }

  async function viewOf({ payoutId }: UsedId): Promise<PayoutView> {
    const view = payoutId && (await store.payouts.view(payoutId));
    if (view) return { ...view, delay: payouts.delays.get(view.id) };
    throw new CommandError('The wallet no longer has the payout that was signed under this id.');
  }

  const settle = (used: UsedId, wait: number) => waitFor(run, wait, async () => lookAt(await viewOf(used)));

  return {
    typed: terms,
    resolve: async () => ({
      terms,
      async begin(commandId, sign) {
        checkOpen(from);
        const payoutId = await working(() => loadSheet(run, from, command));
        try {
          await store.commandIds.add({ ...commandId, txRid: null, payoutId });
          if (!command.dryRun) await caller.beforePayout?.(payoutId);
          await signOpenRows(payoutId, sign);
        } finally {
          // It stays only if it was signed.
          if (await store.payouts.discard(payoutId)) announce('payouts');
        }
      },
    }),

    async resume(used, sign) {
      const { id } = await viewOf(used);
      await caller.beforePayout?.(id);
      const followed = new Set(await store.outbox.followed());
      const doubted = (await store.batches.of(id)).flatMap(({ txRid }) => (followed.has(txRid) ? txRid : []));
      await conclude(run, doubted);
      for (const { status } of await store.batches.of(id))
        if (status.state === 'stalled') await watcher.retry(status.txRid);
      isStuck = (await settle(used, command.wait)).live === true;
      if (isStuck || (await viewOf(used)).counts.failed === 0) return;
      obstacle = await signOpenRows(id, sign).then(() => null, expectedFailure);
    },

    async follow(used, wait) {
      const standing = await settle(used, isStuck ? 0 : wait);
      const { id } = await viewOf(used);
      const { rows } = await store.payouts.rows(id, false, 0, Infinity);
      const lingers = rows.some(({ status }) => status.state === 'failed' && status.lingers);
      return {
        ...standing,
        state: lingers ? 'unknown' : standing.state,
        cause: obstacle ?? standing.cause,
        rows: rows.map(resultLine),
      };
    },
  };
}

function lookAt({ counts, setback, delay }: PayoutView): Look & { step: number } {
  const { paid, queued, sending, proposed, stalled } = counts;
  const total = Object.values(counts).reduce((sum, count) => sum + count);
  const known = { step: paid, live: queued + sending + proposed + stalled > 0 };
  if (paid === total) return { state: 'confirmed', cause: null, ...known };
  // What is queued behind a refused transaction waits for that.
  if (sending > 0 || (queued > 0 && stalled === 0)) {
    const doing = `Paid ${paid} of ${total} rows${delay ? `. ${delay.message}` : ''}`;
    return { state: 'unknown', cause: delay, doing, ...known };
  }
  const ended = paid > 0 ? 'partial' : 'failed';
  return { state: known.live ? 'unknown' : ended, cause: setback?.cause ?? null, ...known };
}
