import type { Asset, Balance } from '../../shared/assets.ts';
import type { AccountId, AssetId, SignerId, TxRid } from '../../shared/ids.ts';
import type { Structure } from '../../shared/rell.ts';
import type { Provider, Stake, StakingWaits } from '../../shared/staking.ts';
import type { HashVersion } from '../postchain/merkle.ts';
import type { Operation } from '../postchain/transaction.ts';
import type { AuthHandler } from '../tokens/access.ts';
import type { CrossChainTransfer } from '../tokens/cross-chain.ts';
import type { DescriptorRef } from '../tokens/plan.ts';
import type { WaitingDeposits } from '../tokens/registrar.ts';
import type { AccountDescriptor, Transfer } from '../tokens/tokens.ts';
import type { RecallDelay } from '../tokens/unclaimed.ts';
import type { LookAlikeFinder } from './look-alike-ids.ts';

/** What a review may know beyond the bytes. `undefined` means that it could not be found out. */
export interface Facts {
  hashVersion: HashVersion | undefined;
  /** Whether the transaction's signatures can act for their accounts with no auth operation to show it. */
  keysActDirectly?: boolean;
  /** Whether a site asks. A registration's strategy and its login's rules are then only the site's word. */
  isForSite?: boolean | undefined;
  asset(id: AssetId): Asset | undefined;
  isRegistered(account: AccountId): boolean | undefined;
  descriptorsOf(account: AccountId): KnownDescriptor[] | undefined;
  structure?: Structure | undefined;
  authHandlers?(): AuthHandler[] | undefined;
  /** The chain's own words for an operation that this descriptor authorises. */
  chainWords?(operation: Operation, by: DescriptorRef): string | undefined;
  /** Whether the chain is known to have an operation or query of this name. */
  declares(mount: string): boolean;
  recallDelay?: RecallDelay | undefined;
  /** The transfer that a recall names. */
  recalled?(txRid: TxRid, opIndex: number): Transfer | null | undefined;
  opening?: OpeningFacts | undefined;
  /** What the recipient of a transfer must pay to open the account. */
  openingPrice?(recipient: AccountId): Balance | null | undefined;
  /** The user's name for the transaction's own chain, where a route begins. */
  chainName?: string;
  crossChain?(terms: CrossChainTransfer): CrossChainFacts | undefined;
  /** Whether the chain's staking is the one that the wallet knows. */
  hasStaking?: boolean;
  /** Only there, and not for FT4's own operations: a change of keys must not wait for it. */
  staking?: StakingFacts | undefined;
  /** Absent where no wallet is involved. */
  wallet: WalletFacts | undefined;
}

/** What opening an account, or keeping it open, would meet and cost. */
export interface OpeningFacts {
  /** Of an app's operation that opens an account: whether it does so before a registration, or by itself. */
  roleOf(operation: string): 'strategy' | 'standalone' | undefined;
  waitingFor(account: AccountId): WaitingDeposits | null | undefined;
  price(of: 'fee' | 'subscription', asset: AssetId): Balance | undefined;
  /** Without an asset, in the one that the account paid with before. */
  renewalPrice(account: AccountId, asset: AssetId | null): Balance | undefined;
}

/** What a transfer to another chain would meet. */
export interface CrossChainFacts {
  /** Of the chains on its route. */
  names: string[];
  /** Why it would not arrive. */
  refusal: string | null;
  /** These two are of the last chain. */
  wallet: WalletFacts | undefined;
  isRegistered: boolean | undefined;
  /** It goes to the account that one of the wallet's keys would open. */
  opensOwn: boolean;
  recallDelay: number | undefined;
  openingPrice?: Balance | null | undefined;
}

export interface StakingFacts {
  assetId: AssetId;
  waits: StakingWaits;
  /** Those that are active. */
  providers: Provider[];
  stakes: ReadonlyMap<AccountId, Stake | undefined>;
}

export type KnownDescriptor = AccountDescriptor & { isMain: boolean };

export interface WalletFacts {
  /** The user's names for accounts and keys. */
  names: ReadonlyMap<string, string>;
  keys: ReadonlySet<SignerId>;
  /** Those of the keys that are disposable. */
  loginKeys?: ReadonlySet<SignerId>;
  leakedKeys?: ReadonlySet<SignerId>;
  /** The user's own accounts, contacts and past payees. */
  familiar: ReadonlySet<AccountId>;
  /** Searches those. */
  findLookAlike: LookAlikeFinder;
  /** The accounts that the user has begun to open. */
  opening?: ReadonlySet<AccountId>;
  /** The names of the chain's own accounts, which no key controls. */
  systemAccounts?: ReadonlyMap<AccountId, string>;
  /** The balances of the user's accounts, as they were last read. */
  holdings?: ReadonlyMap<AccountId, Balance[]>;
}

export const NO_FACTS: Facts = {
  hashVersion: undefined,
  asset: () => undefined,
  isRegistered: () => undefined,
  descriptorsOf: () => undefined,
  declares: () => false,
  wallet: undefined,
};
