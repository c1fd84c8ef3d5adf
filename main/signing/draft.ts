import { hash } from 'node:crypto';
import { fromHex } from '../../shared/bytes.ts';
import type { AccountId, SignerId } from '../../shared/ids.ts';
import { encodeGtv } from '../postchain/gtv/encode.ts';
import { encodeTransaction, nop, type TransactionBody, timeb } from '../postchain/transaction.ts';
import { authorisedAccount } from '../tokens/ft4/operations.ts';
import { joinPlans, type Plan, type PlanContext, planOf } from '../tokens/plan.ts';
import { momentAfter } from '../tokens/rules.ts';
import type { Chain } from './chain.ts';

/** Long enough to read a review, short enough that a lost transaction is soon known to be dead. */
export const LIFETIME_MS = 10 * 60_000;

/** What the user wants, as a way to plan it on a chain. */
export type Intent = (chain: Chain, context: PlanContext) => Promise<Plan>;

/** The exact bytes that will be signed. Only the slots for EVM signatures are still empty. */
export interface Draft extends Pick<Plan, 'signers' | 'messages' | 'counters'> {
  /** As it was when the draft was made. */
  chain: Chain;
  height: number;
  body: TransactionBody;
  /** Equal for two drafts that do the same thing, by whichever key. */
  purpose: string;
}

export async function makeDraft(
  chain: Chain,
  intent: Intent,
  { held, now, salt }: { held: ReadonlySet<SignerId>; now: number; salt: Uint8Array },
): Promise<Draft> {
  const last = await chain.client.lastBlock();
  const plan = await intent(chain, { held, hashVersion: chain.facts.hashVersion, moment: momentAfter(last) });
  // An idle chain's time is old and this computer's may be slow, so the later one counts.
  const deadline = Math.max(now, last.timestamp) + LIFETIME_MS;
  const { operations, ...signing } = chain.facts.standardOperations
    ? joinPlans([planOf([timeb(0, deadline)]), plan, planOf([nop(salt)])])
    : plan;
  const deeds = plan.operations.map((each) => authorisedAccount(each) ?? [each.name, each.args]);
  return {
    ...signing,
    chain,
    height: last.height,
    body: { chainRid: chain.rid, operations, signers: signing.signers.map(fromHex) },
    purpose: hash('sha256', encodeGtv(deeds)),
  };
}

/** Names the draft's bytes. It is not the Merkle hash, which under version 1 can stand for several. */
export function digestOf({ body }: Draft): string {
  return hash('sha256', encodeTransaction({ ...body, signatures: [] })).toUpperCase();
}

export function accountsOf({ body }: Draft): AccountId[] {
  return [...new Set(body.operations.flatMap((operation) => authorisedAccount(operation) ?? []))];
}
