import * as z from 'zod';
import { DescriptorId } from '../ids.ts';
import type { Party } from '../review.ts';
import { AccountRef, type Requested, takes } from './call.ts';
import type { ChainView } from './networks.ts';

export const UNUSED_AFTER_DAYS = 90;

export type Risk = 'never expires' | 'unused' | 'login moves tokens';

/** A descriptor, other than its account's main one, that the user may want to remove. */
export interface RiskyKey {
  ref: AccountRef;
  chain: ChainView;
  account: Party;
  id: DescriptorId;
  sentence: string;
  risks: Risk[];
  /** When it was last seen in use, or added. */
  lastAt: number | null;
  /** Its removal needs co-signers, so it goes alone. */
  needsOthers: boolean;
}

export interface CheckUp {
  keys: RiskyKey[];
  /** The keys that the last backup lacks. `at` is null where there is no record of any. */
  backup: { at: number | null; missing: string[] } | null;
  /** The names of the chains that did not answer. */
  unreached: string[];
}

export const checkUp = {
  /** Asks the chains about every account that the wallet holds a key of. */
  'checkUp.run': takes({}).gives<CheckUp>(),
  /** One transaction for each account, and one approval for all. */
  'checkUp.remove': takes({
    keys: z
      .array(z.object({ account: AccountRef, id: DescriptorId }))
      .min(1, 'Choose the keys to remove.')
      .max(1000),
  }).gives<Requested>(),
};
