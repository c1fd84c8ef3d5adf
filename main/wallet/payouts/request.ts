import { hash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Outcome } from '../../../shared/contract/signing.ts';
import type { Warning } from '../../../shared/review.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import type { Chain } from '../../chain.ts';
import type { Facts } from '../../review/facts.ts';
import { reviewPayout } from '../../review/payout.ts';
import { review } from '../../review/review.ts';
import { type Approvable, StaleRequestError } from '../../signing/approvals.ts';
import { digestOf } from '../../signing/draft.ts';
import { entryOf } from '../../signing/outbox.ts';
import { type Signed, signDraft } from '../../signing/sign.ts';
import type { SignedBatch } from '../../store/tables/batches.ts';
import type { Parts } from '../calls.ts';
import type { BatchDraft } from './drafting.ts';

/** Long enough to read many rows, and well within the first deadline. */
const REQUEST_LIFETIME_MS = 30 * 60_000;

export type SignedDraft = BatchDraft & { signed: Signed };

export interface PayoutOrder {
  chain: Chain;
  batches: BatchDraft[];
  facts: Facts;
  warnings: Warning[];
  startedAt: number;
  /** Runs just before the first signature, and may refuse. */
  check?(): Promise<void>;
  /** Stores what was signed. */
  keep(signed: SignedDraft[]): Promise<Outcome>;
}

/** One review and one approval for all the transactions of a payout, whoever drafted them. */
export async function payoutRequest(parts: Parts, order: PayoutOrder): Promise<Approvable> {
  const { chains, keyStore, payouts, transactions } = parts;
  const { chain, batches, facts } = order;
  const { review, payments } = reviewOf(chain, batches, facts);
  const conflicts = batches[0] ? await transactions.conflicts(batches[0].draft) : [];
  const digests = await mapConcurrently(batches, ({ draft }) => digestOf(draft));

  async function carryOut() {
    const present = await chains.reread(chain.rid);
    if (present.genesis !== chain.genesis || !isDeepStrictEqual(present.facts, chain.facts)) {
      throw new StaleRequestError('The chain has changed since this review was made.');
    }
    await order.check?.();
    const signed: SignedDraft[] = [];
    // One at a time: a browser wallet asks its user for each.
    for (const batch of batches) {
      payouts.report('Signing', signed.length, batches.length);
      signed.push({ ...batch, signed: await signDraft(batch.draft, (id) => keyStore.signer(id)) });
      await setImmediate();
    }
    return order.keep(signed);
  }
  return {
    digest: hash('sha256', digests.join()).toUpperCase(),
    review: { ...review, warnings: [...conflicts, ...review.warnings, ...order.warnings] },
    payments,
    lapsesAt: order.startedAt + REQUEST_LIFETIME_MS,
    place: async () => ({ kind: 'chain', chain: await chains.view(chain.rid) }),
    carryOut: () => transactions.inTurn(() => payouts.working(carryOut)),
  };
}

export function reviewOf({ rid }: Chain, batches: BatchDraft[], facts: Facts) {
  const rows = batches.flatMap(({ rows }) => rows.map(({ row }) => row));
  return reviewPayout(
    { chainRid: rid, instalments: batches, rows, evmSigners: batches.flatMap(evmSignersOf) },
    facts,
  );
}

export function toStored(batches: SignedDraft[], facts: Facts, now: number): Promise<SignedBatch[]> {
  return mapConcurrently(batches, (batch) => {
    const { draft, signed, step, rows, payments } = batch;
    const { bytes, ...entry } = entryOf(draft, review(draft.body, facts, evmSignersOf(batch)), signed, now);
    return {
      txRid: entry.txRid,
      bytes,
      entry: JSON.stringify(entry),
      deadline: entry.review.deadline,
      step,
      rows: rows.map(({ row }) => row),
      notes: payments.flatMap(({ opIndex }, i) => (rows[i]?.note ? { opIndex, note: rows[i].note } : [])),
    };
  });
}

function evmSignersOf({ draft }: BatchDraft) {
  return draft.messages.map(({ signer }) => signer);
}
