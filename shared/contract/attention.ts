import type { Balance } from '../assets.ts';
import type { AccountId, SignerId } from '../ids.ts';
import type { Party } from '../review.ts';
import { OperationRef } from './activity.ts';
import { AccountRef, type Requested, takes } from './call.ts';
import type { ChainView } from './networks.ts';

export interface UnclaimedTransfer extends OperationRef, Balance {
  kind: 'unclaimed';
  to: AccountId;
  recallAt: number;
}

/** What is found on a chain about one id of the user's. */
export type AttentionItem = { accountId: AccountId } & (
  | UnclaimedTransfer
  /** It waits for the account that this key would open. The amounts are null where the chain does not tell them. */
  | { kind: 'deposit'; key: SignerId; amounts: Balance[] | null }
  | { kind: 'subscription'; until: number; periodMs: number }
  | { kind: 'key'; signers: SignerId[]; until: number }
);

export type AttentionView = AttentionItem & {
  id: string;
  chain: ChainView;
  /** The recipient, or the keys, by the user's names for them. */
  parties: Party[];
  /** Whether its time has come: to recall, or to expire. */
  isDue: boolean;
};

export const attention = {
  /** From what is stored. Transfers to other chains are in `crossChain.list`. */
  'attention.list': takes({}).gives<AttentionView[]>(),
  'attention.recall': takes({ account: AccountRef, ...OperationRef.shape }).gives<Requested>(),
};
