import type { Balance } from '../assets.ts';
import type { Failure } from '../errors.ts';
import { type AccountId, ChainRid } from '../ids.ts';
import type { Party } from '../review.ts';
import { OperationRef } from './activity.ts';
import { takes } from './call.ts';
import type { ChainView } from './networks.ts';

/** What a step waits for: the anchoring of the one before it, or its own block. */
export type CrossChainWait = 'anchoring' | 'block';

export type CrossChainStage =
  /** Another program began it a moment ago, and is given time to finish it. */
  | { state: 'left to another' }
  /** While it is `closing`, the tokens have arrived and the source is being told so. */
  | { state: 'moving' | 'closing' | 'returning'; waitsFor: CrossChainWait }
  /** It is tried again by itself. */
  | { state: 'held up'; cause: Failure }
  | { state: 'overdue' }
  /** It has reached the last chain, where its recipient has no account. */
  | { state: 'unclaimed'; recallAt: number; canRecall: boolean }
  | { state: 'arrived' | 'refunded' };

/** `reached` is the place on the route of the last chain that has the tokens; 0 is the source. */
export type CrossChainProgress = CrossChainStage & { reached: number };

/** A transfer to another chain, named by the operation that began it. */
export interface CrossChainTransferView extends OperationRef, Balance {
  chain: ChainView;
  from: AccountId;
  to: Party & { id: AccountId };
  toChain: ChainRid;
  /** The chains' names, from the source to the target. */
  route: string[];
  deadline: number;
  progress: CrossChainProgress;
}

export const crossChain = {
  /** The other chains to which this one might send. Whether an asset has a route is found out by the draft. */
  'crossChain.destinations': takes({ chainRid: ChainRid }).gives<ChainView[]>(),
  /** From what is stored, newest first. */
  'crossChain.list': takes({}).gives<CrossChainTransferView[]>(),
  /** Takes the next step now. Like all steps after the first, it needs no signature. */
  'crossChain.resume': takes(OperationRef.shape).gives(),
  /** For one that is overdue or unclaimed. It goes on until the tokens are back, also after a restart. */
  'crossChain.refund': takes(OperationRef.shape).gives(),
};
