import type { Balance } from '../../shared/assets.ts';
import type { OperationRef } from '../../shared/contract/activity.ts';
import type { AccountId } from '../../shared/ids.ts';
import type { Plan, PlanContext } from './plan.ts';
import type { HistoryEntry, Transfer } from './tokens.ts';

/** How long a transfer must wait before it can be taken back. Undefined if no rule shows that. */
export type RecallDelay = (transfer: Transfer) => number | undefined;

/** An entry of a history whose tokens came out of the chain's pool. */
export type HeldEntry = Pick<HistoryEntry, 'id' | 'asset' | 'amount' | 'operation' | 'txRid' | 'opIndex'>;

/** Transfers to ids without an account, which wait until one is opened or their sender takes them back. */
export interface Unclaimed {
  /** Null where nothing can wait. */
  delays(): Promise<RecallDelay | null>;
  /** The least that its recipient must pay to open the account with this transfer. Null if nothing. */
  openingPrice(transfer: Transfer): Promise<Balance | null>;
  /** Whether anything waits for this id. */
  awaits(recipient: AccountId): Promise<boolean>;
  /** Whether the transfer that this operation made, or brought from another chain, still waits. */
  waits(transfer: Transfer, place: OperationRef): Promise<boolean>;
  /** The plain transfer that this operation made. */
  sentIn(place: OperationRef): Promise<Transfer | null>;
  /** For each of an account's claims and recalls, oldest first, the transfer that had waited. */
  origins(account: AccountId, entries: HeldEntry[]): Promise<(Transfer | null)[]>;
  planRecall(sender: AccountId, place: OperationRef, context: PlanContext): Promise<Plan>;
}
