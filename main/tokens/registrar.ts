import type { Balance } from '../../shared/assets.ts';
import type { DepositKind, DepositOffer } from '../../shared/contract/registration.ts';
import type { Descriptor } from '../../shared/descriptors.ts';
import type { AccountId, AssetId, SignerId } from '../../shared/ids.ts';
import type { Callable } from '../../shared/rell.ts';
import type { Operation } from '../postchain/transaction.ts';
import type { Plan, PlanContext } from './plan.ts';

/** The ways of opening an account that a chain has. */
export interface RegistrationOptions {
  open: boolean;
  deposits: DepositOffer[];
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
  /** The call lacks its descriptor. */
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
    offers(): Promise<DepositOffer[]>;
    /** What waits for an id that has no account. The amounts are null where the chain does not tell them. */
    waitingFor(account: AccountId): Promise<{ qualifies: DepositKind[]; amounts: Balance[] | null }>;
  };
}
