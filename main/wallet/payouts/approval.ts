import { hash } from 'node:crypto';
import { setImmediate as breathe } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { PayoutRow } from '../../../shared/contract/payouts.ts';
import type { Warning } from '../../../shared/review.ts';
import { reviewPayout } from '../../review/payout.ts';
import { listInWords } from '../../review/words.ts';
import { type Approvable, StaleRequestError } from '../../signing/approvals.ts';
import { digestOf } from '../../signing/draft.ts';
import { entryOf } from '../../signing/outbox.ts';
import { signDraft } from '../../signing/sign.ts';
import type { SignedBatch } from '../../store/tables/batches.ts';
import { type PayoutRecord, paymentKey } from '../../store/tables/payouts.ts';
import type { Parts } from '../parts.ts';
import { mapGently } from '../sheets/pace.ts';
import { type BatchDraft, checkReplacements, draftBatches, type PayableRow } from './drafting.ts';
import { examine, PAID_BEFORE } from './examine.ts';
import { PayoutRefusedError } from './split.ts';

/** Long enough to read many rows, and well within the first deadline. */
const REQUEST_LIFETIME_MS = 30 * 60_000;
const MAX_ROWS_NAMED = 5;
const MAX_WARNINGS = 12;

/** One request for every row that is unsigned or has failed. */
export async function preparePayout(parts: Parts, payout: PayoutRecord): Promise<Approvable> {
  const { store, chains, host, transactions, announce } = parts;
  const startedAt = host.clock.now();
  const chain = await chains.reread(payout.chainRid);
  if (chain.genesis !== payout.genesis)
    throw new PayoutRefusedError('The chain has been wiped. Load the sheet again.');
  if (!chain.facts.standardOperations) {
    throw new PayoutRefusedError(
      'This chain takes no deadlines, so a transaction that failed could never be proved dead. Pay these one at a time, under Send.',
    );
  }
  await checkNoneQueued(parts, payout);

  const earlier = await store.batches.of(payout.id);
  const { rows: open, facts } = await examine(parts, chain, payout, await store.payouts.open(payout.id));
  await store.payouts.note(payout.id, open);
  announce('payouts');
  const rows = open.filter(
    (row): row is typeof row & PayableRow => row.payment !== null && row.problem === null,
  );
  const flawed = open.filter(({ problem }) => problem !== null);
  // A sheet is paid whole or corrected first. Once part of it is paid, one bad row must not hold up the rest.
  if (flawed.length > 0 && (earlier.length === 0 || rows.length === 0)) {
    throw new PayoutRefusedError(`${rowsInWords(flawed)} cannot be paid. ${flawed[0]?.problem}`);
  }

  const batches = await draftBatches(parts, chain, payout, rows, facts);
  const [first] = batches;
  if (!first) throw new PayoutRefusedError('No row of this payout is open to a new signature.');
  checkReplacements(batches, earlier);
  const warnings = [
    ...(await transactions.conflicts(first.draft)),
    ...rowWarnings(rows),
    ...(flawed.length > 0 ? [leftOut(flawed)] : []),
  ];
  const digests = await mapGently(batches, ({ draft }) => digestOf(draft));

  return {
    digest: hash('sha256', digests.join()).toUpperCase(),
    review: { chainRid: chain.rid, warnings, ...reviewPayout(payout.accountId, batches, facts) },
    lapsesAt: startedAt + REQUEST_LIFETIME_MS,
    place: async () => ({ kind: 'chain', chain: await chains.view(chain.rid) }),
    carryOut: () =>
      transactions.inTurn(async () => {
        await checkUnchanged(parts, payout, first, rows);
        const signed: SignedBatch[] = [];
        // One at a time: a browser wallet asks its user for each.
        await parts.payouts.working(async () => {
          for (const batch of batches) {
            parts.payouts.report('Signing', signed.length, batches.length);
            signed.push(await sign(parts, batch));
            await breathe();
          }
        });
        if (!(await store.batches.bind(payout.id, earlier.length, signed))) {
          throw new StaleRequestError('The payout has changed since this review was made.');
        }
        await parts.payouts.resume();
        return { kind: 'payout', id: payout.id };
      }),
  };
}

/** Two payouts at once would take each other's points, counters and balance. */
async function checkNoneQueued({ store }: Parts, { chainRid, accountId }: PayoutRecord): Promise<void> {
  const busy = (await store.payouts.list()).find(
    ({ from, counts }) =>
      from.chainRid === chainRid && from.accountId === accountId && counts.queued + counts.sending > 0,
  );
  if (busy)
    throw new PayoutRefusedError(
      `The payout “${busy.name}” is under way from this account. Wait for it, or stop it.`,
    );
}

async function checkUnchanged(
  parts: Parts,
  payout: PayoutRecord,
  { draft }: BatchDraft,
  rows: PayableRow[],
): Promise<void> {
  const { genesis, facts } = await parts.chains.reread(payout.chainRid);
  if (genesis !== draft.chain.genesis || !isDeepStrictEqual(facts, draft.chain.facts)) {
    throw new StaleRequestError('The chain has changed since this review was made.');
  }
  await checkNoneQueued(parts, payout);
  const unwarned = rows.filter(({ warnings }) => warnings.every(({ code }) => code !== PAID_BEFORE));
  const paid = await parts.store.payouts.precedents(
    payout,
    new Set(unwarned.map(({ payment }) => paymentKey(payment))),
  );
  if (paid.size > 0)
    throw new StaleRequestError('Some of these payments were made while this review was open.');
}

async function sign(
  { custody, host }: Parts,
  { draft, review, rows, payments }: BatchDraft,
): Promise<SignedBatch> {
  const signed = await signDraft(draft, (id) => custody.signer(id));
  return {
    entry: entryOf(draft, review, signed, host.clock.now()),
    rows: rows.map(({ row }) => row),
    notes: payments.flatMap(({ opIndex }, i) => {
      const note = rows[i]?.note;
      return note ? { txRid: signed.txRid, opIndex, note } : [];
    }),
  };
}

/** Each warning once, with the rows that it is about. Dangers come first, so none is cut in favour of a caution. */
function rowWarnings(rows: PayoutRow[]): Warning[] {
  const flagged = rows.flatMap((row) => row.warnings.map((warning) => ({ row: row.row, warning })));
  const groups = Map.groupBy(flagged, ({ warning }) =>
    warning.code === PAID_BEFORE ? PAID_BEFORE : warning.message,
  );
  const warnings = [...groups.values()].flatMap((group) => {
    const warning = group[0]?.warning;
    if (!warning) return [];
    const which = group.length === rows.length && rows.length > 1 ? 'Every row' : rowsInWords(group);
    const message =
      warning.code === PAID_BEFORE
        ? `${which} ${which.startsWith('Rows') ? 'were' : 'was'} paid before, and approving pays again. Row ${group[0]?.row}: ${warning.message}`
        : `${which}: ${warning.message}`;
    return { ...warning, message };
  });
  warnings.sort((a, b) => Number(b.severity === 'danger') - Number(a.severity === 'danger'));
  const [next] = warnings.splice(MAX_WARNINGS);
  return next
    ? [
        ...warnings,
        { ...next, code: 'more', message: 'More rows have warnings. The payout’s list shows them all.' },
      ]
    : warnings;
}

function leftOut(rows: PayoutRow[]): Warning {
  return {
    code: 'left-out',
    severity: 'caution',
    message: `${rowsInWords(rows)} cannot be paid, and will be left out.`,
  };
}

function rowsInWords(rows: { row: number }[]): string {
  const named = rows.slice(0, MAX_ROWS_NAMED).map(({ row }) => String(row));
  const more = rows.length > MAX_ROWS_NAMED ? [`${rows.length - MAX_ROWS_NAMED} more`] : [];
  return `${rows.length === 1 ? 'Row' : 'Rows'} ${listInWords([...named, ...more])}`;
}
