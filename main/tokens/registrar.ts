import type { Balance } from '../../shared/assets.ts';
import type { Claim, DepositOffer } from '../../shared/contract/registration.ts';
import type { Descriptor } from '../../shared/descriptors.ts';
import type { AccountId, AssetId, SignerId } from '../../shared/ids.ts';
import type { Callable } from '../../shared/rell.ts';
import type { Operation } from '../postchain/transaction.ts';
import type { Plan, PlanContext } from './plan.ts';

/** Between whom a deposit counts, by ids in hex. Null stands for any. */
export interface DepositParties {
  chains: string[] | null;
  senders: string[] | null;
  recipients: string[] | null;
  /** Whether it must come from the recipient's own id on another chain. */
  sameId: boolean;
}

/** Without `parties`, anyone on this chain can make the deposit. */
export type DepositWay = Pick<DepositOffer, 'kind' | 'choices' | 'periodMs'> & {
  parties: DepositParties | null;
};

/** What waits for an id that has no account. */
export interface WaitingDeposits {
  /** Null where the chain does not tell them. */
  amounts: Balance[] | null;
  /** The strategies that they qualify for and can pay, the cheapest kind first. */
  claims: Claim[];
}

/** The ways of opening an account that a chain has. */
export interface RegistrationOptions {
  open: boolean;
  deposits: DepositWay[];
  /** The chain's strategies beside those of its library. Their descriptors are not among the parameters. */
  strategies: Callable[];
  /** Null where the operator has no operation for it. The key is null where the chain does not show it. */
  admin: { key: SignerId | null } | null;
  /** An app's operations that open an account by themselves. Their descriptor is not among the parameters. */
  standalone: Callable[];
  /** What may end a strategy. Null stands for the library's own operation. */
  closings: (Callable | null)[];
}

export type RegistrationChoice = { main: Descriptor; login?: Descriptor | null } & (
  | { kind: 'open' | 'deposit'; closing?: Operation | undefined }
  | { kind: 'fee' | 'subscription'; assetId: AssetId; closing?: Operation | undefined }
  | { kind: 'admin'; admin: SignerId }
  /** In these two, the call lacks its descriptors. */
  | { kind: 'strategy'; call: Operation; closing?: Operation | undefined }
  | { kind: 'app'; call: Operation }
);

/** How accounts come to be. A library leaves out the optional parts that it does not have. */
export interface Registrar {
  options(): Promise<RegistrationOptions>;
  /** The id that the library gives. An app's own operation may choose another. */
  accountIdFor(main: Descriptor): AccountId;
  plan(opening: RegistrationChoice, context: PlanContext): Promise<Plan>;
  /** What the chain's operator must send to open this account. */
  adminOperation(main: Descriptor): Operation;
  deposits?: {
    ways(): Promise<DepositWay[]>;
    /** Null if nothing waits. */
    waitingFor(account: AccountId): Promise<WaitingDeposits | null>;
    /** In each asset that the chain takes. None if it has no such strategy. */
    prices(of: 'fee' | 'subscription'): Promise<Balance[]>;
  };
}
