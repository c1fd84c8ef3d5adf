import { hash } from 'node:crypto';
import { fromHex } from '../../shared/bytes.ts';
import type { PayoutRow } from '../../shared/contract/payouts.ts';
import type { AccountId, SignerId } from '../../shared/ids.ts';
import type { Warning } from '../../shared/review.ts';
import type { Chain } from '../chain.ts';
import { encodeGtv } from '../postchain/gtv/encode.ts';
import type { LastBlock } from '../postchain/rest/chain.ts';
import {
  encodeTransaction,
  nop,
  type Operation,
  type TransactionBody,
  timeb,
} from '../postchain/transaction.ts';
import { accountsAuthenticatedBy, normaliseOperation } from '../tokens/authorisations.ts';
import { withEvmSlots } from '../tokens/ft4/operations.ts';
import { type CounterUse, joinPlans, type Plan, type PlanContext, planOf } from '../tokens/plan.ts';
import { momentAfter } from '../tokens/rules.ts';
import type { Random } from '../vault/sealing.ts';
import { groupOf } from './variants.ts';

/** Long enough to read a review, short enough that a lost transaction is soon known to be dead. */
export const LIFETIME_MS = 10 * 60_000;

/** What the user wants, as a way to plan it on a chain. */
export type Intent = (chain: Chain, context: PlanContext) => Promise<Plan>;

/** The slot of a key that has not signed. */
export const UNSIGNED: Uint8Array = new Uint8Array();

/**
 * The exact bytes that will be signed. Only the slots for EVM signatures are still empty. Its `signers`
 * and `messages` are what this wallet is to sign.
 */
export interface Draft extends Pick<Plan, 'signers' | 'messages' | 'counters'> {
  /** As it was when the draft was made. */
  chain: Chain;
  height: number;
  body: TransactionBody;
  /** Equal for two drafts that do the same thing, by whichever key. */
  purpose: string;
  /** Those that keys have given already, one slot for each signer of the body. */
  signatures: Uint8Array[];
  /** Who must still sign after this wallet has. */
  awaited: SignerId[];
  /** The signers of each of its variants, itself included, if it has any. */
  variants?: SignerId[][] | undefined;
  /** Accounts that its bytes do not name, and for which one of its EVM signatures would do as well. */
  otherAccounts?: AccountId[];
  /** A site gets its EVM signature and sends it, and so can change what the signed text leaves out. */
  isForSite?: boolean;
  /** What the bytes alone do not show. */
  warnings: Warning[];
  /** Set for each transaction of a payout. */
  batch?: {
    /** Null where the sheet is in another wallet. */
    payoutId: string | null;
    /** Its place among those that are signed with it. */
    step: number;
    /** One for each payment. */
    rows: PayableRow[];
  };
}

export type BatchDraft = Draft & Required<Pick<Draft, 'batch'>>;
export type PayableRow = PayoutRow & { payment: NonNullable<PayoutRow['payment']> };

export interface DraftContext extends Pick<PlanContext, 'held' | 'cosigning'> {
  now: number;
  random: Random;
}

/** The wallet signs with the keys that it holds, and any other signer is `awaited`. */
export async function makeDraft(
  chain: Chain,
  intent: Intent,
  context: DraftContext,
  lifetime = LIFETIME_MS,
): Promise<Draft> {
  const last = await chain.client.lastBlock();
  const plan = await intent(chain, planContext(chain, last, context));
  // An idle chain's time is old and this computer's may be slow, so the later one counts.
  const deadline = Math.max(context.now, last.timestamp) + lifetime;
  return draftOf(chain, plan, context, { height: last.height, deadline });
}

export function planContext(
  chain: Chain,
  last: LastBlock,
  { held, cosigning }: Pick<DraftContext, 'held' | 'cosigning'>,
): PlanContext {
  return { held, cosigning, hashVersion: chain.facts.hashVersion, moment: momentAfter(last) };
}

export function draftOf(
  chain: Chain,
  plan: Plan,
  { held, random }: DraftContext,
  { height, deadline }: { height: number; deadline: number },
): Draft {
  const { operations, ...signing } = chain.facts.standardOperations
    ? joinPlans([planOf([timeb(0, deadline)]), plan, planOf([nop(random(32))])])
    : plan;
  const draft = {
    ...signing,
    chain,
    height,
    body: { chainRid: chain.rid, operations, signers: signing.signers.map(fromHex) },
    purpose: purposeOf(operations),
    signatures: signing.signers.map(() => UNSIGNED),
    awaited: [],
    warnings: [],
  };
  return signedOnlyBy(draft, held);
}

/** Leaves the rest to others. EVM signatures are part of what keys sign, so keys wait for the last of them. */
export function signedOnlyBy(draft: Draft, held: ReadonlySet<SignerId>): Draft {
  const messages = draft.messages.filter(({ signer }) => held.has(signer));
  const others = draft.messages.map(({ signer }) => signer).filter((signer) => !held.has(signer));
  const signers = others.length > 0 ? [] : draft.signers.filter((signer) => held.has(signer));
  const awaited = [...draft.awaited, ...others, ...draft.signers.filter((each) => !signers.includes(each))];
  return { ...draft, messages, signers, awaited: [...new Set(awaited)] };
}

/** The keys and EVM addresses with which this wallet is to sign. */
export function ownSigners({ signers, messages }: Draft): SignerId[] {
  return [...new Set([...messages.map(({ signer }) => signer), ...signers])];
}

export function purposeOf(operations: Operation[]): string {
  const normalised = withoutEvmSignatures(operations)
    .filter(({ name }) => name !== 'timeb' && name !== 'nop')
    .map(normaliseOperation);
  return hash('sha256', encodeGtv(normalised));
}

/**
 * Names a transaction's bytes, whoever has signed. Its own id covers its EVM signatures, and under hash
 * version 1 can stand for several transactions. Variants have one name, since at most one of them lands.
 */
export function unsignedId(body: TransactionBody): string {
  const signers = groupOf(body) ? body.signers.slice(0, 1) : body.signers;
  return digestOf({ ...body, signers, operations: withoutEvmSignatures(body.operations) });
}

export function digestOf(body: TransactionBody): string {
  return hash('sha256', encodeTransaction({ ...body, signatures: [] })).toUpperCase();
}

function withoutEvmSignatures(operations: Operation[]): Operation[] {
  return withEvmSlots(operations, () => null);
}

/** The counter at which a transaction's EVM signatures begin, if they are all of one descriptor. */
export function firstCounterOf(counters: CounterUse[]): number | undefined {
  const descriptors = new Set(counters.map(({ account, descriptor }) => account + descriptor));
  return descriptors.size === 1 ? counters[0]?.counter : undefined;
}

export function accountsOf({ operations }: TransactionBody): AccountId[] {
  return [...new Set(operations.flatMap(accountsAuthenticatedBy))];
}

/** Whether this wallet is to give the proposer's signature, which settles the variant. */
export function signsLast({ variants, signers }: Draft): boolean {
  return signers.some((signer) => signer === variants?.[0]?.[0]);
}
