import { isDeepStrictEqual } from 'node:util';
import { Cause, type Failure, toFailure } from '../../shared/errors.ts';
import type { AccountId } from '../../shared/ids.ts';
import { memoize } from '../async/memoize.ts';
import { type Chain, tokensIfAny, tokensOf } from '../chain.ts';
import { NoMajorityError, TransactionRefusedError } from '../postchain/errors.ts';
import { quorum } from '../postchain/nodes/majority.ts';
import type { LastBlock } from '../postchain/rest/chain.ts';
import { decodeTransaction, type TransactionBody } from '../postchain/transaction.ts';
import { NO_FACTS } from '../review/facts.ts';
import { deadlineOf, review } from '../review/review.ts';
import type { OutboxRecord, OutboxStatus } from '../store/tables/outbox.ts';
import { descriptorsAddedBy, descriptorsUsedBy } from '../tokens/authorisations.ts';
import type { DescriptorRef } from '../tokens/plan.ts';
import { explainRefusal } from '../tokens/refusals.ts';
import { momentAfter } from '../tokens/rules.ts';
import { isUnderWay } from './outbox.ts';

const PAST_DEADLINE: Failure = {
  name: Cause.expired,
  message: 'Its deadline passed before it reached a block. Nothing was moved.',
};
const SUPERSEDED: Failure = {
  name: 'Superseded',
  message:
    'Its key has been used since, which made this signature void. The history shows nothing moved by it.',
};
const SPENT: Failure = {
  name: Cause.spent,
  message: 'Its key has been used since, by this signature or another, so it can do nothing more.',
};

const OUTDATED: Failure = {
  name: 'Outdated',
  message: 'The keys of its account have changed since it was proposed, so the chain would refuse it.',
};
const FULFILLED: Failure = {
  name: Cause.fulfilled,
  message: 'What it does has been done, by a copy with other signatures.',
};

/** What it takes to look a transaction up. */
export interface Tracked
  extends OutboxStatus,
    Pick<OutboxRecord, 'txRid' | 'bytes' | 'counters' | 'draftHeight' | 'handedBack'> {
  /** For a proposal whose descriptors were seen to suit it at `draftHeight`, so that a change in them ends it. */
  watchesDescriptors?: boolean;
}

/** What a node can know of a transaction. Where nodes differ, the earlier in this list is believed. */
const FINDINGS = ['confirmed', 'void', 'too late', 'waiting', 'rejected', 'unknown'] as const;
type NodeAnswer = [finding: (typeof FINDINGS)[number], status: OutboxStatus | null];

/** A refusal leaves the bytes live: they have left this computer, and anyone may post them later. */
export async function post(entry: Tracked, { client }: Chain): Promise<OutboxStatus> {
  try {
    return waitingOn((await client.post(entry.bytes)).node);
  } catch (error) {
    if (error instanceof TransactionRefusedError)
      return rejected(entry, explainRefusal(error.nodeWords ?? ''));
    throw error;
  }
}

/** Where a transaction stands by its chain's nodes. Null if none of them has heard of it, yet it could land. */
export async function lookUp(entry: Tracked, chain: Chain): Promise<OutboxStatus | null> {
  const votes = chain.client.settings.strategy === 'query-majority';
  if (!votes && (await stillWaits(entry, chain))) return entry;

  const nodes = await chain.client.nodes();
  const asked = await Promise.allSettled(nodes.map((node) => ask(entry, chain, node)));
  const answers = asked.flatMap((each) => (each.status === 'fulfilled' ? [each.value] : []));
  // Under query majority, the end of a transaction needs one witness more than there may be liars.
  const needed = votes ? nodes.length - quorum(nodes.length) + 1 : 1;
  const [best] = answers
    .filter((one) => !isFinal(one) || answers.filter((other) => agree(one, other)).length >= needed)
    .sort(([a], [b]) => FINDINGS.indexOf(a) - FINDINGS.indexOf(b));
  if (best) return best[1];
  throw (
    asked.find((each) => each.status === 'rejected')?.reason ??
    new NoMajorityError(needed - 1, needed, nodes.length)
  );
}

function isFinal([finding]: NodeAnswer): boolean {
  return FINDINGS.indexOf(finding) < FINDINGS.indexOf('waiting');
}

function agree([finding, status]: NodeAnswer, [otherFinding, other]: NodeAnswer): boolean {
  return finding === otherFinding && isDeepStrictEqual(status?.progress, other?.progress);
}

/** Silence changes no verdict, and is never one itself. */
export function afterSilence(entry: Tracked, error: unknown): OutboxStatus {
  return isUnderWay(entry.progress)
    ? { ...entry, progress: { state: 'unknown', cause: toFailure(error) } }
    : entry;
}

/** The usual case takes one request. Any other answer, or none, is left to all the nodes. */
async function stillWaits({ node, progress, txRid }: Tracked, { client }: Chain): Promise<boolean> {
  if (node === null || progress.state !== 'waiting') return false;
  const told = await client
    .on(node)
    .status(txRid)
    .catch(() => undefined);
  return told?.status === 'waiting';
}

/**
 * All of it is asked of one node, and the look-up comes last. Only then does "in no block" cover the
 * block that passed the deadline, and the one that moved the counter.
 */
async function ask(entry: Tracked, anyNode: Chain, node: string): Promise<NodeAnswer> {
  const { txRid, counters } = entry;
  const transaction = decodeTransaction(entry.bytes);
  const chain = { ...anyNode, client: anyNode.client.on(node) };
  const last = await chain.client.lastBlock();
  // A node that lags may not know the descriptor yet, which is not the same as its being gone.
  const isCaughtUp = last.height >= entry.draftHeight;
  const counterMoved = isCaughtUp && (await hasCounterMoved(entry, chain));
  const overtaken = isCaughtUp && entry.watchesDescriptors && (await overtakenBy(transaction, chain));
  const told = await chain.client.status(txRid);
  const isPast = last.timestamp > (deadlineOf(transaction.operations) ?? Infinity);
  const found = await chain.client.landing(txRid, {
    asOf: isPast || counterMoved || overtaken ? last.rid : undefined,
  });

  const landed = found ? { ...found, txRid } : counterMoved && (await carried(entry, chain));
  if (landed) {
    const { txRid, height, timestamp } = landed;
    return ['confirmed', { progress: { state: 'confirmed', txRid, height, timestamp }, live: false, node }];
  }
  if (overtaken) return ['void', ended(entry, overtaken, false)];
  if (counterMoved) return ['void', ended(entry, entry.handedBack ? SPENT : SUPERSEDED, false)];
  // An EVM signature does not cover the deadline, so it outlasts the bytes that carried it.
  if (isPast) return ['too late', ended(entry, PAST_DEADLINE, counters.length > 0)];
  if (told.status === 'rejected') return ['rejected', await explained(entry, told.reason, chain, last)];
  return told.status === 'unknown' ? ['unknown', null] : ['waiting', waitingOn(node)];
}

async function hasCounterMoved({ counters }: Tracked, chain: Chain): Promise<boolean> {
  for (const { account, descriptor, counter } of counters) {
    const present = await tokensOf(chain).counter(account, descriptor);
    if (present === null || present > counter) return true;
  }
  return false;
}

/**
 * What the accounts' descriptors tell of a proposal. A copy with other EVM signatures has another id, so only
 * its effect can show that it has landed.
 */
export async function overtakenBy(body: TransactionBody, chain: Chain): Promise<Failure | null> {
  const tokens = tokensIfAny(chain);
  if (!tokens) return null;
  const descriptorsOf = memoize((account: AccountId) => tokens.descriptors(account));
  const exist = (refs: DescriptorRef[]) =>
    Promise.all(
      refs.map(async ({ account, descriptor }) =>
        (await descriptorsOf(account)).some(({ id }) => id === descriptor),
      ),
    );
  const added = descriptorsAddedBy(body.operations, chain.facts.hashVersion);
  const needed = body.operations
    .flatMap(descriptorsUsedBy)
    .filter((used) => !added.some(({ descriptor }) => descriptor === used.descriptor));
  const [areAdded, areLeft] = await Promise.all([exist(added), exist(needed)]);
  if (areAdded.includes(true)) {
    const onlyAdds = review(body, NO_FACTS).effects.length === added.length;
    return onlyAdds && !areAdded.includes(false) ? FULFILLED : OUTDATED;
  }
  return areLeft.includes(false) ? OUTDATED : null;
}

/** Anyone who saw an EVM signature can carry it in a transaction of their own, with another id. */
async function carried(entry: Tracked, chain: Chain) {
  const { operations } = decodeTransaction(entry.bytes);
  const { hashVersion } = chain.facts;
  for (const use of entry.counters) {
    const found = await tokensOf(chain).findCarrier({ operations, use, hashVersion }, entry.draftHeight);
    if (found) return found;
  }
  return null;
}

function waitingOn(node: string): OutboxStatus {
  return { progress: { state: 'waiting' }, live: true, node };
}

/** Where the chain's words say nothing, the cause is looked for once: later the chain may be otherwise. */
async function explained(
  entry: Tracked,
  reason: string,
  chain: Chain,
  last: LastBlock,
): Promise<OutboxStatus> {
  const told = explainRefusal(reason);
  const tokens = told.name === Cause.refused ? tokensIfAny(chain) : undefined;
  if (!tokens?.forecast) return rejected(entry, told);
  if (entry.progress.state === 'throttled' || entry.progress.state === 'rejected') return entry;
  const { refusal } = await tokens.forecast(decodeTransaction(entry.bytes), momentAfter(last));
  return rejected(entry, { ...told, ...refusal });
}

/** The want of a rate-limit point passes by itself, so what this wallet is sending waits it out. */
function rejected({ progress, handedBack }: Tracked, cause: Failure): OutboxStatus {
  const waits = cause.name === Cause.rateLimited && isUnderWay(progress) && !handedBack;
  return { progress: waits ? { state: 'throttled' } : { state: 'rejected', cause }, live: true, node: null };
}

/** A chain's own reason for a rejection says more than what came after it. */
function ended({ progress }: Tracked, cause: Failure, live: boolean): OutboxStatus {
  return {
    progress: progress.state === 'rejected' ? progress : { state: 'expired', cause },
    live,
    node: null,
  };
}
