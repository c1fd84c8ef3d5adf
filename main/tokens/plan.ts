import type { AccountId, DescriptorId, SignerId } from '../../shared/ids.ts';
import type { Warning } from '../../shared/review.ts';
import type { HashVersion } from '../postchain/merkle.ts';
import type { Operation } from '../postchain/transaction.ts';
import type { ChainMoment } from './rules.ts';
import type { AccountDescriptor } from './tokens.ts';

export interface PlanContext {
  /** The signers that can be asked to sign. */
  held: ReadonlySet<SignerId>;
  hashVersion: HashVersion;
  moment: ChainMoment;
  /** Set where it may become a proposal, which any signer of an account can authorise. */
  cosigning?: Cosigning;
  /** For what will take long: a key must not have expired by this time. */
  lastsUntil?: number;
}

export interface Cosigning {
  /** Until the proposer has chosen, other people's descriptors count too, after the wallet's own. */
  chosen?: { descriptor: DescriptorId; signers: SignerId[] } | undefined;
  /** Where earlier proposals have taken the descriptor's next counters. */
  firstCounter?: number;
  /** Planning adds to it, for each operation that needs an authorisation. */
  options?: SignerOptions[];
}

/** Who could authorise one operation, and why this wallet's own keys could not, if so. */
export interface SignerOptions {
  able: AccountDescriptor[];
  obstacle: string | null;
}

/** An intent as operations, with their authorisation chosen but nothing signed. */
export interface Plan {
  operations: Operation[];
  /** The keys that sign the transaction itself. */
  signers: SignerId[];
  messages: EvmMessage[];
  counters: CounterUse[];
}

/** Text for an EVM signer. The signature goes into the list that ends the arguments of an operation. */
export interface EvmMessage {
  signer: SignerId;
  text: string;
  operation: number;
  slot: number;
}

export interface DescriptorRef {
  account: AccountId;
  descriptor: DescriptorId;
}

/** The EVM signatures of an operation hold for as long as this descriptor's counter has not passed `counter`. */
export interface CounterUse extends DescriptorRef {
  counter: number;
  operation: number;
}

export interface SlotContext extends Pick<PlanContext, 'held' | 'hashVersion'> {
  /** Where the operations are the later part of a transaction: the counter that its earlier part leaves. */
  firstCounter?: number | undefined;
}

/** The EVM signatures that someone else's operations still need, and what giving them risks. */
export interface OpenSlots extends Pick<Plan, 'messages' | 'counters'> {
  /** The signers' other accounts, for which a message that names no account would do as well. */
  otherAccounts: AccountId[];
  warnings: Warning[];
}

export function planOf(operations: Operation[], signers: SignerId[] = []): Plan {
  return { operations, signers, messages: [], counters: [] };
}

export function joinPlans(plans: Plan[]): Plan {
  const joined = planOf([]);
  for (const { operations, signers, messages, counters } of plans) {
    const offset = joined.operations.length;
    const shifted = <T extends { operation: number }>(item: T) => ({
      ...item,
      operation: item.operation + offset,
    });
    joined.operations.push(...operations);
    joined.signers.push(...signers.filter((signer) => !joined.signers.includes(signer)));
    joined.messages.push(...messages.map(shifted));
    joined.counters.push(...counters.map(shifted));
  }
  return joined;
}
