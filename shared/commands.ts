/**
 * What a command line asks of a wallet, whether that runs in its own process or behind the bridge. The input is
 * what was typed. The results are what `--json` prints, so their amounts are text.
 */
import * as z from 'zod';
import { ExportFormat } from './contract/activity.ts';
import { Typed } from './contract/call.ts';
import type { Failure } from './errors.ts';
import type { Party, Review } from './review.ts';

const MAX_ID_LENGTH = 200;
const MAX_WAIT_SECONDS = 86_400;

/** Each is a name or an id, and may be left out where there is no choice. */
const place = { account: Typed.optional(), chain: Typed.optional() };
const id = z.string().min(1).max(MAX_ID_LENGTH);
const signing = {
  ...place,
  id,
  dryRun: z.boolean().default(false),
  /** For how many seconds a transaction is waited for. */
  wait: z.int().min(0).max(MAX_WAIT_SECONDS).default(90),
};

export const WalletCommand = z.discriminatedUnion('name', [
  z.object({ name: z.literal('accounts'), ...place }),
  z.object({ name: z.literal('balance'), ...place }),
  z.object({ name: z.literal('history'), ...place, limit: z.int().min(1) }),
  z.object({
    name: z.literal('export'),
    ...place,
    format: ExportFormat,
    from: z.int().nullable(),
    until: z.int().nullable(),
  }),
  z.object({
    name: z.literal('send'),
    ...signing,
    amount: Typed,
    asset: Typed,
    to: Typed,
    toChain: Typed.optional(),
    memo: Typed.trim().optional(),
  }),
  z.object({
    name: z.literal('payout'),
    ...signing,
    /** Without one, the sheet is its own id. */
    id: id.optional(),
    fileName: Typed,
    sheet: z.base64(),
    asset: Typed.optional(),
    decimalMark: z.enum(['.', ',']).optional(),
    answers: z.array(Typed).default([]),
  }),
  z.object({
    name: z.literal('tx'),
    ...signing,
    operation: Typed,
    args: z.array(z.string()),
    registersAccount: z.boolean().default(false),
  }),
  z.object({ name: z.literal('faucet'), ...signing }),
]);
export type WalletCommand = z.output<typeof WalletCommand>;
export type CommandName = WalletCommand['name'];
export type CommandOf<Name extends CommandName> = Extract<WalletCommand, { name: Name }>;
export type SigningCommand = CommandOf<'send' | 'payout' | 'tx' | 'faucet'>;

export interface ChainLabel {
  rid: string;
  name: string;
  network: string;
}

/** `amount` is in whole tokens, and `units` in the smallest. */
export interface TokenAmount {
  amount: string;
  units: string;
  symbol: string;
  assetId: string;
}

export interface ListedAccount extends Party {
  chain: ChainLabel;
  keys: string[];
  /** If not, the id is that of the account which the key would open. */
  open: boolean;
}

export interface ListedMovement extends TokenAmount {
  time: string | null;
  title: string;
  direction: 'in' | 'out';
  account: Party;
  chain: ChainLabel;
  counterparty: Party | null;
  memo: string | null;
  txRid: string;
  height: number;
}

export type ChainReview = Review & { chain: ChainLabel };

/**
 * Where something that was signed stands. What has `failed` has paid nobody and never will, and what is `unknown` may
 * still land. A payout is `partial` if some rows are paid, and the others need a new signature.
 */
export interface Standing {
  state: 'confirmed' | 'failed' | 'unknown' | 'partial';
  /** Null if it is confirmed and there is no more to say. */
  cause: Failure | null;
  txRid?: string;
  height?: number;
  proven?: boolean;
  /** Whether its signed bytes can still take effect, as those of a refused transaction can until their deadline. */
  live?: boolean;
  /** A payout's, with the columns of its result file. */
  rows?: Record<string, string | number | null>[];
}

export interface SigningResult extends Omit<Standing, 'state'> {
  /** A dry run ends as `reviewed`. `id-taken` says nothing of what was signed under the id with other terms. */
  state: Standing['state'] | 'reviewed' | 'id-taken';
  id: string | null;
  /** Whether an earlier run had signed under this id. */
  repeated: boolean;
  /** Null unless this run made one, for a caller that may read. */
  review: ChainReview | null;
}

export interface CommandResults {
  accounts: { accounts: ListedAccount[] };
  balance: { balances: (TokenAmount & { account: Party; chain: ChainLabel })[] };
  history: { entries: ListedMovement[] };
  export: { content: string; entries: number; caveats: string[] };
  send: SigningResult;
  payout: SigningResult;
  tx: SigningResult;
  /** Where the account had to be opened, it holds nothing unless that `opening` is confirmed. */
  faucet: { accountId: string; opening: SigningResult | null; balances: TokenAmount[] };
}

/** What a command tells before its end. */
export interface CommandNews {
  doing?: string;
  review?: ChainReview;
  /** The request has been put before the user. */
  isInWindow?: boolean;
}
