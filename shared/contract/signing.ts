import * as z from 'zod';
import { TxRid } from '../ids.ts';
import type { Receipt, Review } from '../review.ts';
import { type AccountRef, takes } from './call.ts';
import type { ChainView } from './networks.ts';

/** Main refuses an approval sooner than this after the review was shown: a stray click cannot land on it. */
export const APPROVAL_DELAY_MS = 600;

/** Where a signature will count. */
export type Place = { kind: 'chain'; chain: ChainView };

/** What an approval has set going, so that the window can follow it. */
export type Outcome =
  /** An auth server has been asked to open this account. */
  { kind: 'registration'; account: AccountRef } | { kind: 'transaction'; txRid: TxRid };

export interface ShownRequest {
  digest: string;
  place: Place;
  review: Review;
}

const requestId = z.uuid();

export const signing = {
  'approvals.show': takes({ requestId }).gives<ShownRequest>(),
  /** Signs, and ends once the signed bytes are stored. */
  'approvals.approve': takes({ requestId, digest: z.string() }).gives<Outcome>(),
  'approvals.reject': takes({ requestId }).gives(),
  'activity.receipt': takes({ txRid: TxRid }).gives<Receipt | null>(),
  /** Posts the same bytes again, so it cannot pay twice. */
  'activity.retry': takes({ txRid: TxRid }).gives(),
};
