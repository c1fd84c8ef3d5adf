import type { Progress, Receipt, Review } from '../../shared/review.ts';
import { encodeTransaction } from '../postchain/transaction.ts';
import type { OutboxRecord, OutboxStatus } from '../store/tables/outbox.ts';
import { accountsOf, type Draft } from './draft.ts';
import type { Signed } from './sign.ts';

export const SENDING: OutboxStatus = { progress: { state: 'sending' }, live: true, node: null };
export const PAUSED: OutboxStatus = { progress: { state: 'paused' }, live: true, node: null };

/** What was signed, ready to be sent. */
export function entryOf(
  draft: Draft,
  review: Review,
  { txRid, transaction }: Signed,
  signedAt: number,
): OutboxRecord {
  return {
    txRid,
    bytes: encodeTransaction(transaction),
    chainRid: draft.chain.rid,
    genesis: draft.chain.genesis,
    review,
    purpose: draft.purpose,
    accounts: accountsOf(draft.body),
    counters: draft.counters,
    draftHeight: draft.height,
    signedAt,
    handedBack: false,
    ...SENDING,
  };
}

export function receiptOf({ txRid, review, signedAt, progress, live, handedBack }: OutboxRecord): Receipt {
  const canRetry = live && !handedBack && ['rejected', 'paused', 'unknown'].includes(progress.state);
  return { txRid, review, signedAt, progress, live, canRetry, handedBack };
}

export function isUnderWay({ state }: Progress): boolean {
  return state === 'sending' || state === 'waiting' || state === 'throttled' || state === 'unknown';
}
