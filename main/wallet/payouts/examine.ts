import type { Payment, PayoutRow } from '../../../shared/contract/payouts.ts';
import type { AccountId } from '../../../shared/ids.ts';
import type { Warning } from '../../../shared/review.ts';
import { type Facts, NO_FACTS } from '../../review/facts.ts';
import { recipientWarnings } from '../../review/recipient.ts';
import { timeInWords } from '../../review/words.ts';
import { type Chain, tokensOf } from '../../signing/chain.ts';
import type { LedgerRef } from '../../store/tables/ledgers.ts';
import { type Precedent, paymentKey } from '../../store/tables/payouts.ts';
import { askedOnce } from '../../tokens/asked-once.ts';
import type { Transfer } from '../../tokens/tokens.ts';
import { walletFacts } from '../accounts/names.ts';
import type { Parts } from '../parts.ts';
import { refusalOf, termsOf } from '../payments/recipient.ts';
import { mapGently } from '../sheets/pace.ts';

export const PAID_BEFORE = 'paid-before';
const REPEATED: Warning = {
  code: 'repeated-row',
  severity: 'caution',
  message: 'An earlier row pays the same amount to the same recipient. Both will be paid.',
};

export function transferOf(from: AccountId, { to, asset, amount, memo }: Payment): Transfer {
  return { from, to, assetId: asset.id, amount, memo };
}

/** Gives rows their problems and warnings as the chain stands now, and a review the facts that this took. */
export async function examine<Row extends PayoutRow>(
  { store, sync, payouts }: Parts,
  chain: Chain,
  payout: LedgerRef & { id: string },
  rows: Row[],
): Promise<{ rows: Row[]; facts: Facts }> {
  payouts.report('Reading the account’s history', 0, 0);
  await sync.catchUp(chain.rid);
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
  const termsFor = askedOnce(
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
    const warnings = [
      ...(precedent ? [paidBefore(precedent)] : []),
      ...(isRepeat ? [REPEATED] : []),
      ...recipientWarnings(transfer.to, facts),
    ];
    return { ...row, problem, warnings: problem ? [] : warnings };
  }
  return {
    facts,
    rows: await mapGently(rows, examined, (done) =>
      payouts.report('Checking the recipients', done, rows.length),
    ),
  };
}

function paidBefore({ at, payout }: Precedent): Warning {
  const when = `${timeInWords(BigInt(at))}${payout === null ? '' : `, in the payout “${payout}”`}`;
  return {
    code: PAID_BEFORE,
    severity: 'danger',
    message: `The same amount went to the same recipient on ${when}.`,
  };
}
