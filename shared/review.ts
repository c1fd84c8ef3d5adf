import type { NetworkKind } from './contract/networks.ts';
import type { Failure } from './errors.ts';
import type { ChainRid, TxRid } from './ids.ts';
import type { WarningCode } from './warning-codes.ts';

/** What a signature will do, decoded from the bytes that it covers. */
export interface Review {
  /** Null for a batch on relays, and for a plan. */
  chainRid: ChainRid | null;
  /** One for each thing that the transaction does. Operations that only authorise or bound it have none. */
  effects: Effect[];
  /** Of a payout, whose effects are totals and whose operations come with their payments: the first page. */
  payments?: PaymentsPage;
  /** Of a plan for several accounts, each of which has a transaction and a review of its own. */
  parts?: ReviewPart[];
  warnings: Warning[];
  /** Of the user's own accounts, as far as the known operations say. */
  balanceChanges?: BalanceChange[];
  /** The keys and EVM addresses that sign. */
  signers: Party[];
  /** The chain time after which the transaction cannot land, if it has one. */
  deadline: number | null;
  /** Every operation as it stands in the bytes, with its arguments as Rell literals. */
  operations: { name: string; args: string[] }[];
}

export interface ReviewPart {
  chain: { name: string; kind: NetworkKind };
  account: Party;
  /** Its most valuable balance. */
  holds: string | null;
  summary: string;
  /** Why no more is done. */
  limit: string | null;
  /** Null where nothing is signed. */
  review: Review | null;
}

/** What a colleague says of their proposal. No signature on a chain covers it. */
export interface ProposerWords {
  title: string;
  note: string;
  /** Of a payout. Each counts only for a payment with this row and this recipient. */
  payees: { row: number; to: string; name: string | null; note: string | null }[];
}

export const PAYMENTS_PAGE_SIZE = 20;

export interface PaymentsPage {
  total: number;
  offset: number;
  items: (Effect & { row: number })[];
  /** Of the transactions that hold these payments, whole. */
  operations: Review['operations'];
}

export interface Effect {
  sentence: string;
  details: Detail[];
  /** What the chain says of an operation that the wallet does not know. A node gave it, and nothing has checked it. */
  chainWords?: string;
  /** The whole of a text that is signed as it stands. */
  message?: string;
  /** What the requester says besides, and the signature does not cover. */
  claims?: Detail[];
  /** One for each key that is added, and for the key that authorises an unknown operation. */
  keys?: KeyAbilities[];
}

/** What a chain's auth handlers let a key do. */
export interface KeyAbilities {
  title: string;
  /** Null if the chain could not be asked. */
  lines: string[] | null;
  /** Where the list would only confirm what the review has said. */
  isFolded: boolean;
}

/** The sum of what a transaction does to one asset of one account. */
export interface BalanceChange {
  account: Party;
  /** "−12.5 CHR". */
  change: string;
  /** Null if the account, as it was last read, holds too little. */
  leaves: string | null;
}

/** One that `isTechnical` gives the id of something that the sentence has named. */
export type Detail = { label: string; isTechnical?: boolean } & (
  | { kind: 'party'; party: Party }
  | { kind: 'id' | 'text'; value: string; caption?: string }
);

/** An account or a signer, with the user's own name for it if there is one. */
export interface Party {
  id: string;
  name: string | null;
}

export const SEVERITIES = { info: 'Note', caution: 'Caution', danger: 'Danger' };

export interface Warning {
  code: WarningCode;
  /** A danger must be acknowledged before approving. */
  severity: 'info' | 'caution' | 'danger';
  message: string;
}

/** These are the same for every request of their kind, so they say nothing about the one at hand. */
const STANDING_ADVICE: WarningCode[] = [
  'any-signers',
  'from-file',
  'old-blocks',
  'plain-message',
  'server-message',
  'shared',
];

export function isStandingAdvice({ code, severity }: Warning): boolean {
  return severity !== 'danger' && STANDING_ADVICE.includes(code);
}

export type Progress =
  | { state: 'sending' | 'waiting' }
  /** The account is out of rate-limit points. The same bytes are posted again when it has enough. */
  | { state: 'throttled' }
  /** Kept for later, restored from a backup, or handed back. It is looked up, but posted only if the user asks. */
  | { state: 'paused' }
  /** A node has it in a block, but no proof of that has held. */
  | { state: 'checking' }
  /**
   * `txRid` differs from the receipt's where someone carried its EVM signature in another transaction. Unless it is
   * `proven`, it is confirmed according to the nodes. `alterations` are where that one is not what the review claimed.
   */
  | {
      state: 'confirmed';
      txRid: TxRid;
      height: number;
      timestamp: number;
      proven: boolean;
      alterations?: string[];
    }
  /** No node could say. It may have landed, and the outbox keeps asking. */
  | { state: 'unknown'; cause: Failure }
  | { state: 'rejected' | 'expired'; cause: Failure };

/** A signed transaction and how far it has come. */
export interface Receipt {
  txRid: TxRid;
  review: Review;
  signedAt: number;
  progress: Progress;
  /** Whether what was signed can still take effect. A rejected transaction can, until its deadline. */
  live: boolean;
  /** Its end is only the nodes' word so far, and it is still looked up. */
  provisional: boolean;
  /** Whether posting the same bytes again makes sense. */
  canRetry: boolean;
  /** Whoever asked for the signature has it, and sends it. The wallet only watches. */
  handedBack: boolean;
  /** It is a login that the user gave to another program, and that program's signature is still to be entered. */
  awaitsProgram?: boolean;
}

/** The states in which the watcher posts a transaction or waits for its block. */
export const UNDER_WAY: Progress['state'][] = ['sending', 'waiting', 'throttled', 'checking', 'unknown'];
