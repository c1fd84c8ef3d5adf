import type { Asset, Balance } from '../../shared/assets.ts';
import type { ChainInfo } from '../../shared/contract/chain-info.ts';
import type { LibraryPart } from '../../shared/contract/networks.ts';
import type { AccountDescriptor, SignedBy } from '../../shared/descriptors.ts';
import type { Failure } from '../../shared/errors.ts';
import type { AccountId, AssetId, ChainRid, DescriptorId, SignerId, TxRid } from '../../shared/ids.ts';
import type { Warning } from '../../shared/review.ts';
import type { HashVersion } from '../postchain/merkle.ts';
import type { Operation, TransactionBody } from '../postchain/transaction.ts';
import type { Access } from './access.ts';
import type { Catalogue } from './catalogue.ts';
import type { CrossChain } from './cross-chain.ts';
import type { AssetPins } from './pinned-assets.ts';
import type { CounterUse, DescriptorRef, OpenSlots, Plan, PlanContext, SlotContext } from './plan.ts';
import type { Registrar } from './registrar.ts';
import type { ChainMoment } from './rules.ts';
import type { Unclaimed } from './unclaimed.ts';

export interface Library {
  name: 'ft4' | 'ft3';
  /** Empty where the library tells none. */
  version: string;
  /** Left out where it is whole. */
  lacks?: LibraryPart[];
}

export type { AccountDescriptor };

/** What this wallet has signed on a chain that holds one of these operations, oldest first, and when it was drafted. */
export type SignedOperations = (names: string[]) => Promise<{ operations: Operation[]; height: number }[]>;

/** What a wallet brings to a library, beyond the client. */
export interface TokenOptions {
  signedOperations?: SignedOperations | undefined;
  assetPins?: AssetPins | undefined;
  /** Puts each read to a vote of the nodes, except the lists of balances and history, which are read all the time. */
  byMajority?: boolean | undefined;
  lacks?: LibraryPart[];
}

export interface HistoryEntry {
  /** Rises with time within one chain. */
  id: number;
  direction: 'in' | 'out';
  amount: bigint;
  asset: Asset;
  counterparty: AccountId | null;
  /** The counterparty's chain, where that is another. */
  otherChain?: ChainRid;
  operation: string;
  memo: string | null;
  txRid: TxRid;
  opIndex: number;
  height: number;
  timestamp: number;
  /** Only where tokens left the account. */
  signedBy?: SignedBy;
}

/** An EVM authorisation in the transaction that it was drafted for. It may still lack signatures. */
export interface EvmAuthorisation {
  operations: Operation[];
  use: CounterUse;
  hashVersion: HashVersion;
}

export interface Transfer {
  from: AccountId;
  to: AccountId;
  assetId: AssetId;
  amount: bigint;
  /** For a recipient that demands one, and for no other. */
  memo?: string | null;
  /** The sender's chain, if it is another. */
  source?: ChainRid;
}

export interface Memos {
  /** Null on a chain that has no memos. */
  demandOf(account: AccountId): Promise<boolean | null>;
  planDemand(account: AccountId, demands: boolean, context: PlanContext): Promise<Plan>;
}

/** What one account gives to an exchange, or gets from it. */
export interface Leg {
  account: AccountId;
  assetId: AssetId;
  amount: bigint;
}

/** Several senders and recipients in one operation. Only if it `burns` may the outputs be less than the inputs. */
export interface MultiTransfer {
  inputs: Leg[];
  outputs: Leg[];
  burns?: boolean;
}

/** What a chain would make of a transaction now, beyond what its bytes show. */
export interface Forecast {
  refusal: Failure | null;
  warnings: Warning[];
}

/** What the wallet asks of a chain's token library. A library leaves out the optional parts that it does not have. */
export interface Tokens {
  /** Whether a key's signature alone lets any operation act for its accounts, with no auth operation to show it. */
  readonly keysActDirectly: boolean;
  readonly access: Access;
  readonly registrar: Registrar;
  readonly catalogue?: Catalogue;
  readonly crossChain?: CrossChain;
  readonly unclaimed?: Unclaimed;
  readonly memos?: Memos;

  info?(): Promise<ChainInfo>;

  /** Asked of the chain: an account keeps its id when its keys change, so the id cannot be derived. */
  accountsOf(signer: SignerId): Promise<AccountId[]>;
  /**
   * Only on a chain that does not list accounts and their keys: those of the signers that can act for the account.
   * `accountsOf` may then miss some, and what cannot be found out throws a `MissingPartError`.
   */
  ableSigners?(account: AccountId, signers: SignerId[]): Promise<SignerId[]>;
  accountExists(account: AccountId): Promise<boolean>;
  /** Those that the chain confirms many at a time. Any other may exist all the same. */
  existingAmong?(accounts: AccountId[]): Promise<Set<AccountId>>;
  descriptors(account: AccountId): Promise<AccountDescriptor[]>;
  /** How often a descriptor has been used, as far as can be told; null once it is gone. */
  counter(account: AccountId, descriptor: DescriptorId): Promise<number | null>;

  /** Throws if the chain contradicts what it first said of the asset. Lists give what it first said. */
  asset(id: AssetId): Promise<Asset | null>;
  balances(account: AccountId): Promise<Balance[]>;
  balance(account: AccountId, asset: AssetId): Promise<bigint>;
  /** Pages of the entries whose id is above `after`, newest first. */
  history(account: AccountId, after: number): AsyncIterable<HistoryEntry[]>;
  /** Whichever transaction, in a block above `height`, has made use of this authorisation. */
  findCarrier(
    authorisation: EvmAuthorisation,
    height: number,
  ): Promise<(Pick<HistoryEntry, 'txRid' | 'height' | 'timestamp'> & { operations: Operation[] }) | null>;

  offersOpenRegistration(): Promise<boolean>;
  /** Exchanges do. Such an account is never paid without one. */
  demandsMemo(account: AccountId): Promise<boolean>;
  /** The least that may be sent to an id that has no account yet; null if nothing may. */
  minimumForUnregistered(transfer: Transfer): Promise<bigint | null>;

  /** For a library whose refusals do not say why. */
  forecast?(body: TransactionBody, moment: ChainMoment): Promise<Forecast>;

  /** What the app itself says of an operation, as short plain text. Null if it says nothing. */
  chainWords?(operation: Operation, by: DescriptorRef): Promise<string | null>;

  /** For operations that bring their own authorisation. The EVM signatures among them are checked. */
  openSlots(operations: Operation[], context: SlotContext): Promise<OpenSlots>;
  /** Any operations in one transaction, each authorised for the account if the chain has a handler for it. */
  planOperations(account: AccountId, operations: Operation[], context: PlanContext): Promise<Plan>;
  planTransfer(transfer: Transfer, context: PlanContext): Promise<Plan>;
  /** A plan for each, which holds once those before it have run, in the same transaction or in earlier ones. */
  planTransfers(transfers: Transfer[], context: PlanContext): AsyncIterable<Plan>;
}
