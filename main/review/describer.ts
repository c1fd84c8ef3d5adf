import type * as z from 'zod';
import { LatchkeyError } from '../../shared/errors.ts';
import type { AccountId, AssetId } from '../../shared/ids.ts';
import type { Effect, Warning } from '../../shared/review.ts';
import { ABORT_EARLY, describeMismatch } from '../postchain/shapes.ts';
import type { Operation } from '../postchain/transaction.ts';
import type { Leg } from '../tokens/tokens.ts';
import type { Facts } from './facts.ts';

export interface Scene {
  facts: Facts;
  /** The account that the operation before this one authorises. */
  account: AccountId | undefined;
  memo?: string | null;
}

/** A plain transfer, as figures that can be added up. */
export interface Paid {
  to: AccountId;
  assetId: AssetId;
  amount: bigint;
  memo: string | null;
}

interface Beside {
  warnings?: Warning[];
  paid?: Paid;
  /** What accounts gain, and as a negative amount what they lose. */
  moves?: Leg[];
}

/** Null for an operation that only authorises or bounds others. */
export type Description = (Effect & Beside) | null;
export type Describer = (operation: Operation, scene: Scene) => Description;

export class UnfitArgumentsError extends LatchkeyError {
  override name = 'UnfitArgumentsError';

  constructor(operation: string, mismatch: string) {
    super(
      `The arguments of ${operation} are not the ones that it takes (${mismatch}). ` +
        'A signature on them might do something that cannot be shown, so none is given.',
    );
  }
}

/**
 * Under hash version 1, `op([a, b])` and `op(a, b)` have one digest. Showing the first as an oddity
 * would get the second signed, so arguments that do not fit are refused.
 */
export function describer<Args>(
  shape: z.ZodType<Args>,
  describe: (args: Args, scene: Scene) => Description,
): Describer {
  return ({ name, args }, scene) => {
    const parsed = shape.safeParse(args, ABORT_EARLY);
    if (!parsed.success) throw new UnfitArgumentsError(name, describeMismatch(parsed.error));
    return describe(parsed.data, scene);
  };
}
