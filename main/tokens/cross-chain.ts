import type { AccountId, AssetId, ChainRid } from '../../shared/ids.ts';
import type { HashVersion } from '../postchain/merkle.ts';
import type { Operation, Transaction, TransactionBody } from '../postchain/transaction.ts';
import type { Plan, PlanContext } from './plan.ts';
import type { Transfer } from './tokens.ts';

/** The place on a route that comes before hop 0. */
export const SOURCE = -1;

/** A transfer to another chain. */
export interface CrossChainTransfer extends Pick<Transfer, 'from' | 'to' | 'assetId' | 'amount'> {
  /** Without the source, and with the target. */
  hops: ChainRid[];
  /** Until this chain time it can only go on, and after it only back. */
  deadline: number;
}

/** An operation in a block. Each step of a transfer names the first, and proves the one before it. */
export interface LandedOperation {
  transaction: Transaction;
  index: number;
}

export interface CrossChainStep {
  kind: 'apply' | 'complete' | 'cancel' | 'recall' | 'unapply' | 'revert';
  /** Where it runs. */
  hop: number;
}

/** One chain's part in transfers between chains. It names a transfer in its own hash version. */
export interface CrossChain {
  /** The neighbour nearer to the asset's issuer. Null on the issuer, and undefined if no asset can leave or come. */
  originOf(asset: AssetId): Promise<ChainRid | null | undefined>;
  planStart(terms: CrossChainTransfer, context: PlanContext): Promise<Plan>;
  /** Those that the account began here, and that are neither completed nor refunded. */
  pendingOf(account: AccountId): Promise<LandedOperation[]>;
  /** The step that brought the transfer here. It is still told after the transfer has gone back. */
  arrivalOf(start: LandedOperation, version: HashVersion): Promise<LandedOperation | null>;
  /** Null where the chain does not tell. */
  wasRecalled(start: LandedOperation, version: HashVersion): Promise<boolean | null>;

  /** The transfers that a transaction begins, by the index of their operation. */
  transfersIn(body: TransactionBody): Map<number, CrossChainTransfer>;
  operationFor(step: CrossChainStep, start: LandedOperation, previous: LandedOperation): Operation;
  /** Where a transaction takes this step of this transfer, if it does. */
  findStep(transaction: Transaction, step: CrossChainStep, start: LandedOperation): LandedOperation | null;
}
