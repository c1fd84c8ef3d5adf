import type { PayoutRow } from '../../../shared/contract/payouts.ts';
import type { AccountId } from '../../../shared/ids.ts';
import type { Warning } from '../../../shared/review.ts';
import { inSlices } from '../../async/in-slices.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { memoize } from '../../async/memoize.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { NO_FACTS } from '../../review/facts.ts';
import { recipientWarnings, withRecipients } from '../../review/recipient.ts';
import { rowWarnings } from '../../review/row-warnings.ts';
import { repeatWarnings } from '../../signing/conflict-warnings.ts';
import type { PayableRow } from '../../signing/draft.ts';
import { HISTORY_UNREAD } from '../../signing/pending.ts';
import { walletFacts } from '../../signing/wallet-facts.ts';
import type { PayoutRecord } from '../../store/tables/payouts.ts';
import type { RunTerms } from '../../store/tables/payrolls.ts';
import { paymentKey } from '../../store/tables/pending.ts';
import type { Transfer } from '../../tokens/tokens.ts';
import { refusalOf, termsOf } from '../accounts/recipient.ts';
import type { PayoutDependencies } from './dependencies.ts';

/** With fewer, asking for them together saves no time. */
const MANY_RECIPIENTS = 20;

const REPEATED: Warning = {
  code: 'repeated-row',
  severity: 'caution',
  message: 'An earlier row pays the same amount to the same recipient. Both will be paid.',
};

export function transferOf(from: AccountId, { to, asset, amount, memo }: PayableRow['payment']): Transfer {
  return { from, to, assetId: asset.id, amount, memo };
}

/** Gives rows their problems, and their warnings about recipients, as the chain stands now. */
export async function checkRows<Row extends PayoutRow>(
  { store, sync, payouts }: Pick<PayoutDependencies, 'store' | 'sync' | 'payouts'>,
  chain: Chain,
  from: AccountId,
  rows: Row[],
): Promise<Row[]> {
  payouts.report('Reading the account’s history', 0, 0);
  await sync.catchUp(chain.rid);
  const recipients = [
    ...new Set(await inSlices(rows, (slice) => slice.flatMap(({ payment }) => payment?.to ?? []))),
  ];
  const wallet = withRecipients(await walletFacts(store, chain.rid), recipients);
  const tokens = tokensOf(chain);
  const listed = recipients.length < MANY_RECIPIENTS ? undefined : await tokens.existingAmong?.(recipients);
  const termsFor = memoize(
    (transfer: Transfer) => termsOf(transfer, tokens, listed?.has(transfer.to)),
    ({ to, assetId }) => to + assetId,
  );
  const seen = new Set<string>();
  const factsFor = memoize((isRegistered: boolean) => ({
    ...NO_FACTS,
    wallet,
    isRegistered: () => isRegistered,
  }));

  async function checked(row: Row): Promise<Row> {
    const { payment } = row;
    if (!payment) return row;
    const transfer = transferOf(from, payment);
    const isRepeat = seen.size === seen.add(`${paymentKey(transfer)} ${payment.memo}`).size;
    const terms = await termsFor(transfer);
    const problem = refusalOf(transfer, payment.asset, terms);
    const facts = factsFor(terms.isRegistered);
    const warnings = [...(isRepeat ? [REPEATED] : []), ...recipientWarnings(transfer.to, facts)];
    return { ...row, problem, warnings: problem ? [] : warnings };
  }

  return mapConcurrently(rows, checked, (done) =>
    payouts.report('Checking the recipients', done, rows.length),
  );
}

/** For the preview, which comes before any draft: marks the rows that were paid before, or still can be. */
export async function markRepeats<Row extends PayoutRow>(
  { pending }: Pick<PayoutDependencies, 'pending'>,
  chain: Chain,
  { id, accountId, run }: Pick<PayoutRecord, 'id' | 'accountId'> & { run?: RunTerms | undefined },
  rows: Row[],
): Promise<{ rows: Row[]; warning: Warning | undefined }> {
  const actionOf = ({ row, payment, problem }: Row) => {
    const key = payment && !problem ? paymentKey(transferOf(accountId, payment)) : '';
    return { key, isPayment: true, counter: null, row };
  };
  const actions = await inSlices(rows, (slice) => slice.map(actionOf));
  const drafts = [{ id: '', accounts: [accountId], signers: [], counters: [], actions }];
  const conflicts = await pending.compare({ chain, drafts, payout: { id, run } });
  const warningsOf = repeatWarnings(conflicts);
  const repeats = await inSlices(actions, (slice) =>
    slice.map(({ row, key }) => ({ row, warnings: warningsOf(key) })),
  );
  const warning = rowWarnings(repeats).find(({ severity }) => severity === 'danger');
  const withRepeats = (row: Row, i: number) => {
    const found = repeats[i]?.warnings ?? [];
    return found.length > 0 ? { ...row, warnings: [...found, ...row.warnings] } : row;
  };
  return {
    rows: rows.map(withRepeats),
    warning: warning ?? (conflicts.isHistoryRead ? undefined : HISTORY_UNREAD),
  };
}
