import type { z } from 'zod';
import { LatchkeyError } from '../../shared/errors.ts';
import type { AccountId, AssetId, ChainRid } from '../../shared/ids.ts';
import type { Effect, Warning } from '../../shared/review.ts';
import { memoizeWeakly } from '../async/memoize.ts';
import type { Gtv } from '../postchain/gtv/value.ts';
import { describeMismatch } from '../postchain/mismatch.ts';
import { ABORT_EARLY } from '../postchain/shapes.ts';
import type { Operation } from '../postchain/transaction.ts';
import type { Leg } from '../tokens/tokens.ts';
import type { Facts } from './facts.ts';

/** All that the wallet knows of one operation. A record is listed in `known-operations.ts`. */
interface OperationRecord<Args> {
  name: string;
  /** For a name that is one dapp's own. On any other chain, the operation is unknown. */
  scope?(chain: ChainProfile): boolean;
  /** Its arguments, in their one strict form. */
  args: z.ZodType<Args>;
  describe(args: Args, context: DescribeContext): Description;
  /** Whom it pays, so that a repeat is noticed. */
  payments?(args: Args): Payment[];
  /** Whether it makes one payment on this chain and does nothing else, as in a payout. */
  isPlainTransfer?(args: Args): boolean;
  /** Its line in Activity, if that is not an ordinary "Sent to …" or "Received from …". */
  history?: HistoryLine;
  /** What Access calls the right to it. The flags that this takes are the chain's to say. */
  right?: { title: string; resolver?: Resolver };
}

export interface ChainProfile extends Pick<Facts, 'declares'> {
  rid: ChainRid;
  /** Left out where nothing is described, as in a history: there a staking operation goes by its name. */
  hasStaking?: boolean;
}

/** Whom the library's own dynamic auth handler accepts, beyond its flags. */
export type Resolver = 'main only' | 'itself, or a manager';

export interface HistoryLine {
  /** `party` is the other account in words, if there is one. */
  title(entry: { direction: 'in' | 'out'; party: string | null; isSandbox: boolean }): string;
  /** Shown in place of the other account, where there is none. */
  noParty: string;
  /** How it is booked, if not as a payment. Only what goes out is a `fee`, and a `stake` goes either way. */
  kind?: 'fee' | 'reward' | 'stake';
}

export interface Payment {
  to: AccountId;
  assetId: AssetId;
  amount: bigint;
  /** The recipient's chain, if it is another. */
  toChain?: ChainRid | undefined;
}

export interface DescribeContext {
  facts: Facts;
  /** The account that the operation before this one authorises. */
  account: AccountId | undefined;
  memo?: string | null;
  /** The transaction's operations before this one. */
  earlier?: Operation[];
}

/** Null for an operation that only authorises or bounds others. `moves` are gains, and as negative amounts losses. */
export type Description = (Effect & { warnings?: Warning[]; moves?: Leg[] }) | null;

export interface ParsedOperation {
  describe(context: DescribeContext): Description;
  payments: Payment[];
  isPlainTransfer: boolean;
}

export interface KnownOperation extends Pick<OperationRecord<never>, 'name' | 'scope' | 'history' | 'right'> {
  parse(args: Gtv[]): ParsedOperation | UnfitArgumentsError;
}

/**
 * Under hash version 1, `op([a, b])` and `op(a, b)` have one digest. Showing the first as an oddity
 * would get the second signed, so arguments that do not fit are refused.
 */
export class UnfitArgumentsError extends LatchkeyError {
  override name = 'UnfitArgumentsError';

  constructor(operation: string, mismatch: string) {
    super(
      `The arguments of ${operation} are not the ones that it takes (${mismatch}). ` +
        'A signature on them might do something that cannot be shown, so none is given.',
    );
  }
}

export function defineOperation<Args>(record: OperationRecord<Args>): KnownOperation {
  function parse(given: Gtv[]): ParsedOperation | UnfitArgumentsError {
    const parsed = record.args.safeParse(given, ABORT_EARLY);
    if (!parsed.success)
      return new UnfitArgumentsError(record.name, describeMismatch(parsed.error, 'argument'));
    return {
      describe: (context) => record.describe(parsed.data, context),
      payments: record.payments?.(parsed.data) ?? [],
      isPlainTransfer: record.isPlainTransfer?.(parsed.data) ?? false,
    };
  }
  // A draft's operations are read for its review, for each search for repeats, and once more when they are stored.
  return { ...record, parse: memoizeWeakly(parse) };
}
