import type { Requested } from '../../../shared/contract/call.ts';
import { StaleRequestError } from '../../signing/approvals.ts';
import { WrongSignersError } from '../../signing/transactions.ts';
import { type PayoutRecord, paymentKey } from '../../store/tables/payouts.ts';
import { NoRightError } from '../../tokens/rights.ts';
import type { Parts } from '../calls.ts';
import { checkChain, checkFunds, checkNoneQueued, checkReplacements } from './checks.ts';
import { type BatchDraft, draftBatches, type PayableRow } from './drafting.ts';
import { examine, PAID_BEFORE } from './examine.ts';
import { offerPayout } from './proposing.ts';
import { payoutRequest, toStored } from './request.ts';
import { PayoutRefusedError } from './split.ts';
import { leftOut, rowsInWords, rowWarnings } from './warnings.ts';

/** One request for every row that is unsigned or has failed, or one offer where others must sign too. */
export async function requestPayout(parts: Parts, payout: PayoutRecord): Promise<Requested> {
  const { store, chains, host, approvals, payouts, announce } = parts;
  const startedAt = host.clock.now();
  const chain = await chains.reread(payout.chainRid);
  if (chain.genesis !== payout.genesis)
    throw new PayoutRefusedError('The chain has been wiped. Load the sheet again.');
  checkChain(chain);
  await checkNoneQueued(parts, payout);

  const earlier = await store.batches.of(payout.id);
  const {
    rows: open,
    facts,
    gaps,
  } = await examine(parts, chain, payout, await store.payouts.open(payout.id));
  await store.payouts.note(
    payout.id,
    open.map(({ row, problem, warnings }) => ({ row, problem, warnings })),
  );
  announce('payouts');
  const rows = open.filter(
    (row): row is typeof row & PayableRow => row.payment !== null && row.problem === null,
  );
  const flawed = open.filter(({ problem }) => problem !== null);
  // A sheet is paid whole or corrected first. Once part of it is paid, one bad row must not hold up the rest.
  if (flawed.length > 0 && (earlier.length === 0 || rows.length === 0)) {
    throw new PayoutRefusedError(`${rowsInWords(flawed)} cannot be paid. ${flawed[0]?.problem}`);
  }
  if (rows.length === 0) throw new PayoutRefusedError('No row of this payout is open to a new signature.');
  await checkFunds(chain, payout.accountId, rows);

  let batches: BatchDraft[];
  try {
    batches = await draftBatches(parts, chain, payout, rows);
  } catch (error) {
    if (!(error instanceof WrongSignersError || error instanceof NoRightError)) throw error;
    return offerPayout(parts, payout, { rows, gaps, known: earlier.length }, error);
  }
  checkReplacements(batches, earlier);
  const request = await payoutRequest(parts, {
    ...{ chain, batches, facts, startedAt },
    warnings: [...rowWarnings(rows), ...gaps, ...(flawed.length > 0 ? [leftOut(flawed)] : [])],
    check: () => checkNoneQueued(parts, payout).then(() => checkUnpaid(parts, payout, rows)),
    async keep(signed) {
      if (
        !(await store.batches.bind(
          payout.id,
          earlier.length,
          await toStored(signed, facts, host.clock.now()),
        ))
      ) {
        throw new StaleRequestError('The payout has changed since this review was made.');
      }
      await payouts.resume();
      return { kind: 'payout', id: payout.id };
    },
  });
  return approvals.ask(request);
}

async function checkUnpaid({ store }: Parts, payout: PayoutRecord, rows: PayableRow[]): Promise<void> {
  const unwarned = rows.filter(({ warnings }) => warnings.every(({ code }) => code !== PAID_BEFORE));
  const paid = await store.payouts.precedents(
    payout,
    new Set(unwarned.map(({ payment }) => paymentKey(payment))),
  );
  if (paid.size > 0)
    throw new StaleRequestError('Some of these payments were made while this review was open.');
}
