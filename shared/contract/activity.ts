import * as z from 'zod';
import type { Asset } from '../assets.ts';
import { AssetId, type ChainRid, DescriptorId, type SignerId, TxRid } from '../ids.ts';
import type { Party, Receipt } from '../review.ts';
import { AccountRef, Note, type Saved, Typed, takes } from './call.ts';

export const OperationRef = z.object({ txRid: TxRid, opIndex: z.int().min(0) });
export type OperationRef = z.output<typeof OperationRef>;

/** Who did something in an account's name. */
export interface Actor {
  /**
   * - `wallet`: it was approved and signed here.
   * - `proposal`: this wallet knew the transaction beforehand, whoever signed it.
   * - `own key`: a key of this wallet signed, and this wallet has no record of that.
   * - `no key`: the chain's dapp moved the tokens by its own rules.
   */
  kind: 'wallet' | 'proposal' | 'login' | 'own key' | 'co-signers' | 'other key' | 'no key' | 'unknown';
  /** "This wallet, with Key 1", "The login of example.com". */
  text: string;
  signers: (Party & { id: SignerId; isOwn: boolean })[];
  /** The app or site for which this wallet signed. */
  app?: string;
}

/** A change of an account's keys that no receipt stands for. */
export interface AccessChangeView {
  account: Party;
  /** "Access given: Ann may move tokens". */
  title: string;
  signers: Party[];
  actor: Actor;
  /** Null where its transaction was not found. Its time is then that of the block at which it was noticed. */
  txRid: TxRid | null;
}

/** Tokens that entered or left an account in a confirmed transaction. */
export interface Movement extends OperationRef {
  account: Party;
  direction: 'in' | 'out';
  amount: bigint;
  asset: Asset;
  /** What the account held of the asset afterwards. Null while older entries are still being read. */
  balance: bigint | null;
  /** Null where tokens were minted or burned, or the chain names no single other side. */
  counterparty: Party | null;
  /** The counterparty's chain, where that is another. It has a name if it is in the wallet. */
  otherChain: Party | null;
  operation: string;
  /** "Sent to Ann on Harbour". */
  title: string;
  /** What is shown in place of a `counterparty` that is null. */
  noParty: string;
  /** The sender's words, on the chain. */
  memo: string | null;
  /** The user's own words, in this wallet only. */
  note: string | null;
  height: number;
  /** Null for what came in, and until an older release's entry has been read again. */
  actor: Actor | null;
}

interface ItemBase {
  key: string;
  chainRid: ChainRid;
  timestamp: number;
}

export interface MovementItem extends ItemBase {
  kind: 'movement';
  movement: Movement;
  /** Until the user has answered it. */
  hasAlarm: boolean;
  /** Where this is one end of a transfer to the same id on another chain, or to another own account. Both ends have one `key`. */
  move?: Move;
}

export interface Move {
  departure: MovementItem;
  arrival: MovementItem;
}

export type ActivityItem =
  | MovementItem
  | (ItemBase & { kind: 'access'; change: AccessChangeView; hasAlarm: boolean })
  /** What this wallet signed and no movement stands for: it is under way, failed, or moved no tokens. */
  | (ItemBase & { kind: 'receipt'; receipt: Receipt; actor: Actor | null });

/** Keeps the newer end of each move. Its two ends can lie on two pages. */
export function oncePerKey(items: ActivityItem[]): ActivityItem[] {
  const seen = new Set<string>();
  return items.filter(({ key }) => !seen.has(key) && seen.add(key));
}

export const ActivityCursor = z.object({ timestamp: z.number(), key: z.string() });
export type ActivityCursor = z.output<typeof ActivityCursor>;

/** Both ends are included, and null leaves one open. */
const Period = z
  .object({ from: z.int().nullable(), until: z.int().nullable() })
  .refine(
    ({ from, until }) => from === null || until === null || from <= until,
    'The period ends before it begins.',
  );
export type Period = z.output<typeof Period>;

const ActivityFilter = z.object({
  account: AccountRef.nullable(),
  /** Amounts, and words that begin names, notes, memos, symbols or ids. All of them must occur. */
  text: Typed.optional(),
  direction: z.enum(['in', 'out']).nullish(),
  assetId: z.nullish(AssetId),
  /** Only the payments and changes of access that this descriptor authorised. */
  signedBy: z.nullish(DescriptorId),
  from: z.int().nullish(),
  until: z.int().nullish(),
});
export type ActivityFilter = z.output<typeof ActivityFilter>;

export interface HistoryStatus {
  account: AccountRef;
  /** When the history was last read to its end. */
  readAt: number | null;
  /** The entries stored so far by a reading that is under way. */
  reading: number | null;
  assets: Asset[];
}

export interface BalancePoint {
  timestamp: number;
  balance: bigint;
}

export const ExportFormat = z.enum(['csv', 'json', 'koinly']);
export type ExportFormat = z.output<typeof ExportFormat>;

export interface Exported extends Saved {
  entries: number;
  /** Where the file may not be the whole truth. */
  caveats: string[];
}

export const activity = {
  /** Newest first, from what is stored. */
  'activity.list': takes({ ...ActivityFilter.shape, after: ActivityCursor.nullable() }).gives<{
    items: ActivityItem[];
    next: ActivityCursor | null;
  }>(),
  /** The transactions by which this wallet carried on a transfer to another chain, oldest first. */
  'activity.steps': takes(OperationRef.shape).gives<Receipt[]>(),
  'activity.status': takes({}).gives<HistoryStatus[]>(),
  /** From the period's start to its end, or to now. Empty if the account had never held the asset. */
  'activity.curve': takes({ account: AccountRef, assetId: AssetId, period: Period }).gives<BalancePoint[]>(),
  'activity.setNote': takes({ operation: OperationRef, note: Note }).gives(),
  /** Of one account or of all. It reads what is new first. Null if the user cancels. */
  'activity.export': takes({
    account: AccountRef.nullable(),
    period: Period,
    format: ExportFormat,
  }).gives<Exported | null>(),
  /** One month of this computer's calendar as a PDF. It reads what is new first. Null if the user cancels. */
  'activity.statement': takes({
    account: AccountRef,
    month: z.string().regex(/^2\d{3}-(?:0[1-9]|1[0-2])$/, 'Write the month like 2026-01.'),
  }).gives<Exported | null>(),
};
