import { hash } from 'node:crypto';
import { fromHex } from '../../shared/bytes.ts';
import type { AccountId, SignerId } from '../../shared/ids.ts';
import type { Warning } from '../../shared/review.ts';
import type { Chain } from '../chain.ts';
import { encodeGtv } from '../postchain/gtv/encode.ts';
import {
  encodeTransaction,
  nop,
  type Operation,
  type TransactionBody,
  timeb,
} from '../postchain/transaction.ts';
import { accountsAuthenticatedBy, deedOf } from '../tokens/authorisations.ts';
import { joinPlans, type Plan, type PlanContext, planOf } from '../tokens/plan.ts';
import { momentAfter } from '../tokens/rules.ts';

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
  /** What the bytes alone do not show. */
  warnings: Warning[];
}

export interface Means {
  held: ReadonlySet<SignerId>;
  now: number;
  salt: Uint8Array;
}

export async function makeDraft(
  chain: Chain,
  intent: Intent,
  { held, now, salt }: Means,
  lifetime = LIFETIME_MS,
): Promise<Draft> {
  const last = await chain.client.lastBlock();
  const plan = await intent(chain, { held, hashVersion: chain.facts.hashVersion, moment: momentAfter(last) });
  // An idle chain's time is old and this computer's may be slow, so the later one counts.
  const deadline = Math.max(now, last.timestamp) + lifetime;
  return draftOf(chain, plan, { height: last.height, deadline, salt });
}

export function draftOf(
  chain: Chain,
  plan: Plan,
  { height, deadline, salt }: { height: number; deadline: number; salt: Uint8Array },
): Draft {
  const { operations, ...signing } = chain.facts.standardOperations
    ? joinPlans([planOf([timeb(0, deadline)]), plan, planOf([nop(salt)])])
    : plan;
  return {
    ...signing,
    chain,
    height,
    body: { chainRid: chain.rid, operations, signers: signing.signers.map(fromHex) },
    purpose: purposeOf(operations),
    signatures: signing.signers.map(() => UNSIGNED),
    awaited: [],
    warnings: [],
  };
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
  const deeds = operations.filter(({ name }) => name !== 'timeb' && name !== 'nop').map(deedOf);
  return hash('sha256', encodeGtv(deeds));
}

/** Names the draft's bytes. It is not the Merkle hash, which under version 1 can stand for several. */
export function digestOf({ body }: Draft): string {
  return hash('sha256', encodeTransaction({ ...body, signatures: [] })).toUpperCase();
}

export function accountsOf({ body }: Draft): AccountId[] {
  return [...new Set(body.operations.flatMap(accountsAuthenticatedBy))];
}
