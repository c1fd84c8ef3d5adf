import * as z from 'zod';
import { TxRid } from '../ids.ts';
import type { Receipt, Review } from '../review.ts';
import { takes } from './call.ts';
import type { ChainView } from './networks.ts';

/** Main refuses an approval sooner than this after the review was shown: a stray click cannot land on it. */
export const APPROVAL_DELAY_MS = 600;

export interface ShownRequest {
  digest: string;
  chain: ChainView;
  review: Review;
}

const requestId = z.uuid();

export const signing = {
  'approvals.show': takes({ requestId }).gives<ShownRequest>(),
  /** Signs, and ends once the signed bytes are stored. `activity.receipt` follows them from there. */
  'approvals.approve': takes({ requestId, digest: z.string() }).gives<TxRid>(),
  'approvals.reject': takes({ requestId }).gives(),
  'activity.receipt': takes({ txRid: TxRid }).gives<Receipt | null>(),
  /** Posts the same bytes again, so it cannot pay twice. */
  'activity.retry': takes({ txRid: TxRid }).gives(),
};
