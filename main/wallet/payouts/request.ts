import { openQuestions, type PayoutRow } from '../../../shared/contract/payouts.ts';
import type { Warning } from '../../../shared/review.ts';
import { rowsInWords, rowWarnings } from '../../review/row-warnings.ts';
import type { PayableRow } from '../../signing/draft.ts';
import type { Order, Proposable } from '../../signing/order.ts';
import type { PayoutRecord } from '../../store/tables/payouts.ts';
import { bindRows, toStored } from './batches.ts';
import { checkNoneQueued } from './checks.ts';
import type { PayoutDependencies } from './dependencies.ts';
import { draftBatches, planProposal } from './drafting.ts';
import { checkRows, markRepeats } from './row-checks.ts';
import { PayoutRefusedError } from './split.ts';

/** One order for every row that is unsigned or has failed. */
export async function payoutOrder(
  deps: PayoutDependencies,
  payout: PayoutRecord,
): Promise<Order & Proposable> {
  const { store, chains, host, payouts, announce } = deps;
  const [question] = openQuestions(payout);
  if (question) throw new PayoutRefusedError(`The sheet has an open question. ${question.text}`);
  const chain = await chains.reread(payout.chainRid);
  if (chain.genesis !== payout.genesis)
    throw new PayoutRefusedError('The chain has been wiped. Load the sheet again.');
  await checkNoneQueued(store, payout);
  const knownBatches = (await store.batches.of(payout.id)).length;
  const stored = await store.payouts.open(payout.id);
  const open = await checkRows(deps, chain, payout.accountId, stored);
  const marked = await markRepeats(deps, chain, payout, open);
  await store.payouts.note(
    payout.id,
    marked.rows.filter((row, i) => !hasSameFindings(row, stored[i])),
  );
  announce('payouts');

  const rows = open.filter(
    (row): row is typeof row & PayableRow => row.payment !== null && row.problem === null,
  );
  const flawed = open.filter(({ problem }) => problem !== null);
  // A sheet is paid whole or corrected first. Once part of it is paid, one bad row must not hold up the rest.
  if (flawed.length > 0 && (knownBatches === 0 || rows.length === 0)) {
    throw new PayoutRefusedError(`${rowsInWords(flawed)} cannot be paid. ${flawed[0]?.problem}`);
  }
  if (rows.length === 0) throw new PayoutRefusedError('No row of this payout is open to a new signature.');

  const source = { id: payout.id, rows, knownBatches };
  return {
    chainRid: chain.rid,
    delivery: 'send',
    warnings: [...rowWarnings(rows), ...(flawed.length > 0 ? [leftOut(flawed)] : [])],
    draft: (chain, context) =>
      draftBatches(chain, context, payout, rows, (done) =>
        payouts.report('Preparing the transactions', done, rows.length),
      ),
    check: () => checkNoneQueued(store, payout),
    onProgress: (done, total) => payouts.report('Signing', done, total),
    async store(signed) {
      await bindRows(store, source, await toStored(store, chain, signed, host.clock.now()));
      payouts.wake(payout.id);
      return { kind: 'payout', id: payout.id };
    },
    plan: (chain, context) => planProposal(chain, context, payout, rows, host.clock.now()),
    proposerWarnings: marked.warning ? [marked.warning] : [],
    payout: source,
  };
}

function hasSameFindings({ problem, warnings }: PayoutRow, other: PayoutRow | undefined): boolean {
  const isKnown = ({ severity, message }: Warning, i: number) =>
    severity === other?.warnings[i]?.severity && message === other.warnings[i].message;
  return problem === other?.problem && warnings.length === other.warnings.length && warnings.every(isKnown);
}

function leftOut(rows: PayoutRow[]): Warning {
  const message = `${rowsInWords(rows)} cannot be paid, and will be left out.`;
  return { code: 'left-out', severity: 'caution', message };
}
