import { mapConcurrently } from '../../async/map-concurrently.ts';
import type { Chain } from '../../chain.ts';
import { paymentsIn } from '../../review/known-operations.ts';
import { review } from '../../review/review.ts';
import { StaleRequestError } from '../../signing/approvals.ts';
import type { PayoutSource, SignedDraft } from '../../signing/order.ts';
import { entryOf } from '../../signing/outbox.ts';
import { evmSignersOf } from '../../signing/review-drafts.ts';
import { payoutFacts } from '../../signing/wallet-facts.ts';
import type { Store } from '../../store/store.ts';
import type { SignedBatch } from '../../store/tables/batches.ts';

/** A payout's transactions, as the store keeps them until it is their turn for the outbox. */
export async function toStored(
  store: Store,
  chain: Chain,
  signed: SignedDraft[],
  now: number,
): Promise<SignedBatch[]> {
  const facts = await payoutFacts(
    store,
    chain,
    signed.flatMap(({ draft }) => draft.batch?.rows ?? []),
  );
  return mapConcurrently(signed, ({ draft, signed }) => {
    const { step = 0, rows = [] } = draft.batch ?? {};
    const { bytes, ...entry } = entryOf(draft, review(draft.body, facts, evmSignersOf(draft)), signed, now);
    return {
      txRid: entry.txRid,
      bytes,
      entry: JSON.stringify(entry),
      deadline: entry.review.deadline,
      step,
      rows: rows.map(({ row }) => row),
      notes: paymentsIn(draft.body).flatMap(({ opIndex }, i) =>
        rows[i]?.note ? { opIndex, note: rows[i].note } : [],
      ),
    };
  });
}

/** Binds a payout's rows to the bytes that pay them, so that they are not offered again while those can land. */
export async function bindRows(
  store: Store,
  payout: PayoutSource,
  batches: SignedBatch[],
  proposalId: string | null = null,
): Promise<void> {
  if (await store.batches.bind(payout.id, payout.knownBatches, batches, proposalId)) return;
  throw new StaleRequestError('The payout has changed since this review was made.');
}
