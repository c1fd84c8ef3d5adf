import { isDeepStrictEqual } from 'node:util';
import { type Failure, toFailure } from '../../shared/errors.ts';
import type { Progress } from '../../shared/review.ts';
import { type Chain, tokensIfAny, tokensOf } from '../chain.ts';
import { NoMajorityError, TransactionRefusedError } from '../postchain/errors.ts';
import { quorum } from '../postchain/nodes/majority.ts';
import type { LastBlock } from '../postchain/rest/chain.ts';
import { decodeTransaction } from '../postchain/transaction.ts';
import type { OutboxRecord, Standing } from '../store/tables/outbox.ts';
import { explainRefusal } from '../tokens/refusals.ts';
import { momentAfter } from '../tokens/rules.ts';

const PAST_DEADLINE: Failure = {
  name: 'Expired',
  message: 'Its deadline passed before it reached a block. Nothing was moved.',
};
const SUPERSEDED: Failure = {
  name: 'Superseded',
  message:
    'Its key has been used since, which made this signature void. The history shows nothing moved by it.',
};
const SPENT: Failure = {
  name: 'Spent',
  message: 'Its key has been used since, by this signature or another, so it can do nothing more.',
};

/** What a node can know of a transaction. Where nodes differ, the earlier in this list is believed. */
const FINDINGS = ['confirmed', 'void', 'too late', 'waiting', 'rejected', 'unknown'] as const;
type Sighting = [finding: (typeof FINDINGS)[number], standing: Standing | null];

/** A refusal leaves the bytes live: they have left this computer, and anyone may post them later. */
export async function post(entry: OutboxRecord, { client }: Chain): Promise<Standing> {
  try {
    return waitingOn((await client.post(entry.bytes)).node);
  } catch (error) {
    if (error instanceof TransactionRefusedError)
      return rejected(entry, explainRefusal(error.nodeWords ?? ''));
    throw error;
  }
}

/** Where a transaction stands by its chain's nodes. Null if none of them has heard of it, yet it could land. */
export async function lookUp(entry: OutboxRecord, chain: Chain): Promise<Standing | null> {
  const votes = chain.client.settings.strategy === 'query-majority';
  if (!votes && (await stillWaits(entry, chain))) return entry;

  const nodes = await chain.client.nodes();
  const asked = await Promise.allSettled(nodes.map((node) => ask(entry, chain, node)));
  const sightings = asked.flatMap((each) => (each.status === 'fulfilled' ? [each.value] : []));
  // Under query majority, the end of a transaction needs one witness more than there may be liars.
  const needed = votes ? nodes.length - quorum(nodes.length) + 1 : 1;
  const [best] = sightings
    .filter((one) => !isFinal(one) || sightings.filter((other) => agree(one, other)).length >= needed)
    .sort(([a], [b]) => FINDINGS.indexOf(a) - FINDINGS.indexOf(b));
  if (best) return best[1];
  throw (
    asked.find((each) => each.status === 'rejected')?.reason ??
    new NoMajorityError(needed - 1, needed, nodes.length)
  );
}

function isFinal([finding]: Sighting): boolean {
  return FINDINGS.indexOf(finding) < FINDINGS.indexOf('waiting');
}

function agree([finding, standing]: Sighting, [otherFinding, other]: Sighting): boolean {
  return finding === otherFinding && isDeepStrictEqual(standing?.progress, other?.progress);
}

export function isUnderWay({ state }: Progress): boolean {
  return state === 'sending' || state === 'waiting' || state === 'throttled' || state === 'unknown';
}

/** Silence changes no verdict, and is never one itself. */
export function afterSilence(entry: OutboxRecord, error: unknown): Standing {
  return isUnderWay(entry.progress)
    ? { ...entry, progress: { state: 'unknown', cause: toFailure(error) } }
    : entry;
}

/** The usual case takes one request. Any other answer, or none, is left to all the nodes. */
async function stillWaits({ node, progress, txRid }: OutboxRecord, { client }: Chain): Promise<boolean> {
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
async function ask(entry: OutboxRecord, anyNode: Chain, node: string): Promise<Sighting> {
  const { txRid, review, counters } = entry;
  const chain = { ...anyNode, client: anyNode.client.on(node) };
  const last = await chain.client.lastBlock();
  // A node that lags may not know the descriptor yet, which is not the same as its being gone.
  const counterMoved = last.height >= entry.draftHeight && (await hasCounterMoved(entry, chain));
  const told = await chain.client.status(txRid);
  const isPast = review.deadline !== null && last.timestamp > review.deadline;
  const found = await chain.client.landing(txRid, { asOf: isPast || counterMoved ? last.rid : undefined });

  const landed = found ? { ...found, txRid } : counterMoved && (await carried(entry, chain));
  if (landed) {
    const { txRid, height, timestamp } = landed;
    return ['confirmed', { progress: { state: 'confirmed', txRid, height, timestamp }, live: false, node }];
  }
  if (counterMoved) return ['void', ended(entry, entry.handedBack ? SPENT : SUPERSEDED, false)];
  // An EVM signature does not cover the deadline, so it outlasts the bytes that carried it.
  if (isPast) return ['too late', ended(entry, PAST_DEADLINE, counters.length > 0)];
  if (told.status === 'rejected') return ['rejected', await explained(entry, told.reason, chain, last)];
  return told.status === 'unknown' ? ['unknown', null] : ['waiting', waitingOn(node)];
}

async function hasCounterMoved({ counters }: OutboxRecord, chain: Chain): Promise<boolean> {
  for (const { account, descriptor, counter } of counters) {
    const present = await tokensOf(chain).counter(account, descriptor);
    if (present === null || present > counter) return true;
  }
  return false;
}

/** Anyone who saw an EVM signature can carry it in a transaction of their own, with another id. */
async function carried(entry: OutboxRecord, chain: Chain) {
  const { operations } = decodeTransaction(entry.bytes);
  const { hashVersion } = chain.facts;
  for (const use of entry.counters) {
    const found = await tokensOf(chain).findCarrier({ operations, use, hashVersion }, entry.draftHeight);
    if (found) return found;
  }
  return null;
}

function waitingOn(node: string): Standing {
  return { progress: { state: 'waiting' }, live: true, node };
}

/** Where the chain's words say nothing, the cause is looked for once: later the chain may be otherwise. */
async function explained(
  entry: OutboxRecord,
  reason: string,
  chain: Chain,
  last: LastBlock,
): Promise<Standing> {
  const told = explainRefusal(reason);
  const tokens = told.name === 'Refused' ? tokensIfAny(chain) : undefined;
  if (!tokens?.forecast) return rejected(entry, told);
  if (entry.progress.state === 'throttled' || entry.progress.state === 'rejected') return entry;
  const { refusal } = await tokens.forecast(decodeTransaction(entry.bytes), momentAfter(last));
  return rejected(entry, { ...told, ...refusal });
}

/** The want of a rate-limit point passes by itself, so what this wallet is sending waits it out. */
function rejected({ progress, handedBack }: OutboxRecord, cause: Failure): Standing {
  const waits = cause.name === 'RateLimited' && isUnderWay(progress) && !handedBack;
  return { progress: waits ? { state: 'throttled' } : { state: 'rejected', cause }, live: true, node: null };
}

/** A chain's own reason for a rejection says more than what came after it. */
function ended({ progress }: OutboxRecord, cause: Failure, live: boolean): Standing {
  return {
    progress: progress.state === 'rejected' ? progress : { state: 'expired', cause },
    live,
    node: null,
  };
}
