import * as z from 'zod';
import type { Failure } from '../errors.ts';
import { EXTENSION_ORIGIN } from '../extension.ts';
import { ChainRid, TxRid } from '../ids.ts';
import type { Party, PaymentsPage, ProposerWords, Receipt, Review, Warning } from '../review.ts';
import { type AccountRef, takes } from './call.ts';
import type { ChainView, NetworkKind } from './networks.ts';
import type { RescuePurpose } from './rescue.ts';

/** Main refuses an approval sooner than this after the review was shown: a stray click cannot land on it. */
export const APPROVAL_DELAY_MS = 600;

/** Where a signature will count. */
export type SigningTarget =
  /** The chain could not be asked, so its RID is all that is known of it. */
  | { kind: 'offline'; chainRid: ChainRid }
  | { kind: 'relays'; name: string; relays: number; isLocal: boolean }
  /** A plain message, which counts on no chain. */
  | { kind: 'site' }
  | { kind: 'chain'; chain: ChainView }
  /** Each part of the review names its own. */
  | { kind: 'chains'; networks: NetworkKind[] };

/** One account's transaction among several, or why it has none. */
export interface SignedPart {
  account: Party;
  chain: string;
  txRid: TxRid | null;
  failure: Failure | null;
}

/** What an approval has set going, so that the window can follow it. */
export type Outcome =
  /** An auth server has been asked to open this account. */
  | { kind: 'registration'; account: AccountRef }
  | { kind: 'transaction'; txRid: TxRid }
  | { kind: 'transactions'; parts: SignedPart[] }
  | { kind: 'payout'; id: string }
  | { kind: 'proposal'; id: string }
  | { kind: 'broadcast'; id: string }
  | { kind: RescuePurpose }
  /** A text was signed as it stands. `s` is the half of the signature by which it is known if it lands. */
  | { kind: 'message'; s: string }
  /** An EVM key's consent to joining an account, handed back. There is nothing to follow. */
  | { kind: 'consent' };

/** An app or a script. The name is its own claim. The origin is the browser's word, and null for a program. */
export interface Requester {
  name: string;
  origin: string | null;
  /** A site that asks through the browser extension. Its name is its host. */
  isSite?: true | undefined;
}

/** The origin leads, since the browser vouches for it. Any app may take any name. */
export function requesterTitle({ origin }: Requester): string {
  return origin === EXTENSION_ORIGIN ? 'The browser extension' : (origin ?? 'A program on this computer');
}

export interface InboxItem {
  requestId: string;
  requester: Requester;
  target: SigningTarget;
  summary: string;
  /** The gravest of its warnings. */
  severity: Exclude<Warning['severity'], 'info'> | null;
  expiresAt: number;
}

export const LogCursor = z.object({ signedAt: z.number(), id: z.string() });
export type LogCursor = z.output<typeof LogCursor>;

export interface LoggedSignature extends LogCursor {
  /** Null for what the user began in the wallet. */
  requester: Requester | null;
  target: SigningTarget;
  review: Review;
  outcome: Outcome;
}

export interface AttributedWords extends ProposerWords {
  /** Null for this wallet's own. */
  proposer: string | null;
}

export interface ShownRequest {
  words?: AttributedWords | undefined;
  requester: Requester | null;
  digest: string;
  target: SigningTarget;
  review: Review;
}

const requestId = z.uuid();

export const signing = {
  /** What others have asked for, oldest first. */
  'approvals.inbox': takes({}).gives<InboxItem[]>(),
  /** All that was signed, newest first. */
  'approvals.log': takes({ after: LogCursor.nullable() }).gives<{
    items: LoggedSignature[];
    next: LogCursor | null;
  }>(),
  /** Each showing starts the delay anew. */
  'approvals.show': takes({ requestId }).gives<ShownRequest>(),
  /** Another page of a payout's review. */
  'approvals.payments': takes({ requestId, offset: z.int().min(0) }).gives<PaymentsPage>(),
  /** Signs, and ends once the signed bytes are stored. A repeat signs nothing, and gets the same answer. */
  'approvals.approve': takes({ requestId, digest: z.string() }).gives<Outcome>(),
  'approvals.reject': takes({ requestId }).gives(),
  'activity.receipt': takes({ txRid: TxRid }).gives<Receipt | null>(),
  /** Posts the same bytes again, so it cannot pay twice. */
  'activity.retry': takes({ txRid: TxRid }).gives(),
  /** The chains on which a transaction waits for evidence that their nodes do not give. */
  'activity.unproven': takes({}).gives<{ chain: ChainView; cause: Failure }[]>(),
  /** Goes on without that evidence, until a proof holds on the chain. */
  'activity.takeNodesWord': takes({ chainRid: ChainRid }).gives(),
};
