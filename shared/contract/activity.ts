import * as z from 'zod';
import type { Asset } from '../assets.ts';
import type { ChainRid, TxRid } from '../ids.ts';
import type { Party, Receipt } from '../review.ts';
import { AccountRef, takes } from './call.ts';

/** Tokens that entered or left an account in a confirmed transaction. */
export interface Movement {
  account: Party;
  direction: 'in' | 'out';
  amount: bigint;
  asset: Asset;
  /** Null where tokens were minted or burned, or the chain names no single other side. */
  counterparty: Party | null;
  operation: string;
  txRid: TxRid;
  height: number;
}

export type ActivityItem = { key: string; chainRid: ChainRid; timestamp: number } & (
  | { kind: 'movement'; movement: Movement }
  /** What this wallet signed and no movement stands for: it is under way, failed, or moved no tokens. */
  | { kind: 'receipt'; receipt: Receipt }
);

export const ActivityCursor = z.object({ timestamp: z.number(), key: z.string() });
export type ActivityCursor = z.output<typeof ActivityCursor>;

export const activity = {
  /** Newest first, from what is stored. */
  'activity.list': takes({ account: AccountRef.nullable(), after: ActivityCursor.nullable() }).gives<{
    items: ActivityItem[];
    next: ActivityCursor | null;
  }>(),
};
