import type { Payment, PayoutRow } from '../../../shared/contract/payouts.ts';
import type { AccountId } from '../../../shared/ids.ts';
import type { Warning } from '../../../shared/review.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { memoize } from '../../async/memoize.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { type Facts, NO_FACTS } from '../../review/facts.ts';
import { paymentsIn } from '../../review/known-operations.ts';
import { recipientWarnings } from '../../review/recipient.ts';
import { timeInWords } from '../../review/words.ts';
import type { LedgerRef } from '../../store/tables/ledgers.ts';
import { type Precedent, paymentKey } from '../../store/tables/payouts.ts';
import type { Transfer } from '../../tokens/tokens.ts';
import { walletFacts } from '../accounts/names.ts';
import { refusalOf, termsOf } from '../accounts/recipient.ts';
import type { Parts } from '../calls.ts';

export const PAID_BEFORE = 'paid-before';
export const PROPOSED_BEFORE = 'row-proposed-before';
const HISTORY_UNREAD: Warning = {
  code: 'history-unread',
  severity: 'danger',
  message:
    'The account’s history could not be read just now, so rows that were paid before may not be marked.',
};
const REPEATED: Warning = {
  code: 'repeated-row',
  severity: 'caution',
  message: 'An earlier row pays the same amount to the same recipient. Both will be paid.',
};

/** `proposalId` is the proposal that its rows are read from. */
type Examined = LedgerRef & { id: string; proposalId?: string };

export function transferOf(from: AccountId, { to, asset, amount, memo }: Payment): Transfer {
  return { from, to, assetId: asset.id, amount, memo };
}

/**
 * Gives rows their problems and warnings as the chain stands now, and a review the facts that this took.
 * `gaps` tells what could not be checked.
 */
export async function examine<Row extends PayoutRow>(
  parts: Parts,
  chain: Chain,
  payout: Examined,
  rows: Row[],
): Promise<{ rows: Row[]; facts: Facts; gaps: Warning[] }> {
  const { host, store, sync, payouts } = parts;
  payouts.report('Reading the account’s history', 0, 0);
  const startedAt = host.clock.now();
  // A proposal that lands leaves for the history, so it is looked for in that order.
  const proposed = await proposedPayments(parts, payout);
  await sync.catchUp(chain.rid);
  const ledger = await store.ledgers.get(payout);
  const payments = rows.flatMap(({ payment }) => payment ?? []);
  const precedents = await store.payouts.precedents(payout, new Set(payments.map(paymentKey)));
  const assets = new Map(payments.map(({ asset }) => [asset.id, asset]));
  const registered = new Map<AccountId, boolean>();
  const facts: Facts = {
    ...NO_FACTS,
    hashVersion: chain.facts.hashVersion,
    asset: (id) => assets.get(id),
    isRegistered: (id) => registered.get(id),
    wallet: await walletFacts(store, chain.rid),
  };

  const tokens = tokensOf(chain);
  const termsFor = memoize(
    (transfer: Transfer) => termsOf(transfer, tokens),
    ({ to, assetId }) => to + assetId,
  );
  const seen = new Set<string>();
  async function examined(row: Row): Promise<Row> {
    const { payment } = row;
    if (!payment) return row;
    const isRepeat = seen.size === seen.add(`${paymentKey(payment)} ${payment.memo}`).size;
    const transfer = transferOf(payout.accountId, payment);
    const terms = await termsFor(transfer);
    registered.set(transfer.to, terms.isRegistered);
    const problem = refusalOf(transfer, payment.asset, terms);
    const precedent = precedents.get(paymentKey(payment));
    const proposedAt = precedent ? undefined : proposed.get(paymentKey(payment));
    const warnings = [
      ...(precedent ? [paidBefore(precedent)] : []),
      ...(proposedAt === undefined ? [] : [proposedBefore(proposedAt)]),
      ...(isRepeat ? [REPEATED] : []),
      ...recipientWarnings(transfer.to, facts),
    ];
    return { ...row, problem, warnings: problem ? [] : warnings };
  }
  return {
    facts,
    gaps: ledger && ledger.readAt >= startedAt ? [] : [HISTORY_UNREAD],
    rows: await mapConcurrently(rows, examined, (done) =>
      payouts.report('Checking the recipients', done, rows.length),
    ),
  };
}

/** When each payment that another proposal can still make was proposed. A co-signer has no other record of them. */
async function proposedPayments({ store, proposals }: Parts, payout: Examined): Promise<Map<string, number>> {
  const found = new Map<string, number>();
  for (const proposal of await store.proposals.list()) {
    const { id, chainRid, ending, steps, createdAt } = proposal;
    if (ending || chainRid !== payout.chainRid || id === payout.proposalId) continue;
    if ((await store.batches.ofProposal(id))[0]?.payoutId === payout.id) continue;
    const { copies } = await proposals.bundleOf(proposal);
    const open = steps.flatMap(({ position }) => copies[position] ?? []);
    for (const paid of open.flatMap(({ transaction }) => paymentsIn(transaction))) {
      found.set(paymentKey({ ...paid, asset: { id: paid.assetId } }), createdAt);
    }
  }
  return found;
}

function proposedBefore(at: number): Warning {
  const message = `The same amount to the same recipient was proposed on ${timeInWords(BigInt(at))}, and that can still land. If this goes ahead too, both may be paid.`;
  return { code: PROPOSED_BEFORE, severity: 'danger', message };
}

function paidBefore({ at, payout }: Precedent): Warning {
  const when = `${timeInWords(BigInt(at))}${payout === null ? '' : `, in the payout “${payout}”`}`;
  return {
    code: PAID_BEFORE,
    severity: 'danger',
    message: `The same amount went to the same recipient on ${when}.`,
  };
}
