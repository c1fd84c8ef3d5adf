import type { Progress, Receipt, Review } from '../../shared/review.ts';
import { UNDER_WAY } from '../../shared/review.ts';
import { encodeTransaction } from '../postchain/transaction.ts';
import type { Store } from '../store/store.ts';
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

export function receiptOf(entry: OutboxRecord): Receipt {
  const { txRid, review, signedAt, progress, live, provisional = false, handedBack } = entry;
  const canRetry = live && !handedBack && ['rejected', 'paused', 'unknown'].includes(progress.state);
  return { txRid, review, signedAt, progress, live, provisional, canRetry, handedBack };
}

export function isUnderWay({ state }: Progress): boolean {
  return UNDER_WAY.includes(state);
}

export function isFollowed({ live, provisional = false }: OutboxStatus): boolean {
  return live || provisional;
}

export function isConfirmed({ progress }: OutboxStatus): boolean {
  return progress.state === 'confirmed';
}

export function isSameVerdict(a: OutboxStatus, b: OutboxStatus): boolean {
  return a.live === b.live && isConfirmed(a) === isConfirmed(b);
}

/** A status as it is stored. A verdict keeps its date for as long as it stands. */
export function dated(before: OutboxStatus, found: OutboxStatus, now: number): OutboxStatus {
  const { progress, live, node, provisional = false } = found;
  const stands = isSameVerdict(before, found) && before.settledAt;
  const settledAt = live && progress.state !== 'expired' ? null : stands || now;
  return { progress, live, node, provisional, settledAt };
}

/** Of what is handed back, only another program's login is the user's own request. The wallet sends that itself. */
export async function fullReceiptOf(store: Store, entry: OutboxRecord): Promise<Receipt> {
  const receipt = receiptOf(entry);
  if (!entry.handedBack || !entry.live || entry.progress.state !== 'paused') return receipt;
  const origin = await store.origins.ofTransaction(entry.txRid);
  return origin?.via === 'signed' && origin.app === null ? { ...receipt, awaitsProgram: true } : receipt;
}
