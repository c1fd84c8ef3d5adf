import * as z from 'zod';
import { Descriptor } from '../descriptors.ts';
import { SignerId } from '../ids.ts';
import { PhraseId } from '../keys.ts';
import type { Party } from '../review.ts';
import { AccountRef, type Requested, takes } from './call.ts';
import type { ChainView } from './networks.ts';

/** Keys and whole phrases. */
export const Leaked = z.array(z.union([PhraseId, SignerId])).max(1000);
export type Leaked = z.output<typeof Leaked>;

/** A rescue takes accounts away from leaked keys. A rotation only replaces a main key, wherever it is one. */
export const RescuePurpose = z.enum(['rescue', 'rotation']);
export type RescuePurpose = z.output<typeof RescuePurpose>;

/**
 * How far one account has come. The old key can still act for an `emptied` one, which has no tokens left.
 * A `joint` one waits for a proposal.
 */
export type RescueState = 'working' | 'done' | 'emptied' | 'joint' | 'failed';

export interface RescueStep {
  chain: ChainView;
  account: Party;
  ref: AccountRef;
  state: RescueState;
  /** What was done, or what stands in the way. */
  note: string;
  /** Whether the wallet holds a key of it with which more could be done. */
  isOpen: boolean;
  /** The chain time from which the old keys could do nothing. Null while they still can. */
  safeSince: number | null;
}

/** Something that no change of keys makes safe. */
export interface LooseEnd {
  title: string;
  advice: string;
}

export const rescue = {
  /** Whether the newest phrase was made in the last hour and is unused, as after a rescue that was broken off. */
  'rescue.hasUnusedPhrase': takes({ leaked: Leaked }).gives<boolean>(),
  /** Begins to look for more keys of these phrases, so that `rescue.request` need not wait for that. */
  'rescue.search': takes({ leaked: Leaked }).gives(),
  /**
   * One plan for all that these, and the keys already marked as leaked, can reach. `account` is included even if
   * they cannot. The new keys come from the newest phrase.
   */
  'rescue.request': takes({ leaked: Leaked, account: AccountRef.optional() }).gives<Requested>(),
  /** One plan for every account whose main key is that of `account`. */
  'rescue.rotate': takes({ account: AccountRef, descriptor: Descriptor }).gives<Requested>(),
  /** For a joint account. */
  'rescue.propose': takes({ account: AccountRef }).gives<Requested>(),
  /** From what is stored. */
  'rescue.steps': takes({ purpose: RescuePurpose }).gives<RescueStep[]>(),
  /** Asks the chains. */
  'rescue.looseEnds': takes({}).gives<LooseEnd[]>(),
};
