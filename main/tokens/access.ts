import type { AccessChange, AccessTerms, Points, Subscription } from '../../shared/contract/access.ts';
import type { Descriptor } from '../../shared/descriptors.ts';
import type { AccountId, AssetId, DescriptorId } from '../../shared/ids.ts';
import type { Plan, PlanContext } from './plan.ts';
import type { ChainMoment } from './rules.ts';

export type Rights = Pick<Descriptor, 'flags' | 'rules'>;

/** What a chain demands of a descriptor for an operation, or for all under a mount name. */
export interface AuthHandler {
  scope: string;
  flags: string[];
  /** Whether code on the chain has a say too. */
  dynamic: boolean;
  /** It gives way to a dapp's own handler for the same scope. */
  isLibraryDefault: boolean;
}

/** Who may act for an account. A library leaves out the optional parts that it does not have. */
export interface Access {
  terms(): Promise<AccessTerms>;
  idOf(descriptor: Descriptor): DescriptorId;
  accountsWith(descriptor: DescriptorId): Promise<AccountId[]>;
  authHandlers(): Promise<AuthHandler[]>;
  /** Null where the chain has no rate limit. */
  points(account: AccountId, chainTime: number): Promise<Points | null>;
  planChanges(account: AccountId, changes: AccessChange[], context: PlanContext): Promise<Plan>;

  /** Where each account has one descriptor that can be replaced but not removed. */
  main?: {
    of(account: AccountId): Promise<DescriptorId>;
    mandatoryFlags(): Promise<string[]>;
  };
  /** The rights that the dapp suggests for a login that begins at this moment. */
  loginRights?(config: string | undefined, start: ChainMoment): Promise<Rights>;
  subscriptions?: {
    of(account: AccountId): Promise<Subscription | null>;
    planRenewal(account: AccountId, asset: AssetId, context: PlanContext): Promise<Plan>;
  };
}
