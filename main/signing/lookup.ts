import { isDeepStrictEqual } from 'node:util';
import { Cause, expectedFailure, type Failure, toFailure } from '../../shared/errors.ts';
import type { AccountId } from '../../shared/ids.ts';
import type { Progress } from '../../shared/review.ts';
import type { Clock } from '../async/clock.ts';
import { memoize } from '../async/memoize.ts';
import { type Chain, tokensIfAny, tokensOf } from '../chain.ts';
import { TransactionRefusedError } from '../postchain/errors.ts';
import { ignoreNodeError } from '../postchain/polling.ts';
import { InvalidProofError, NotProvableYetError } from '../postchain/proofs/errors.ts';
import type { LastBlock } from '../postchain/rest/chain.ts';
import { decodeTransaction, type Operation, type TransactionBody } from '../postchain/transaction.ts';
import { NO_FACTS } from '../review/facts.ts';
import { alterationsOf } from '../review/ft4/opening.ts';
import { deadlineOf, review } from '../review/review.ts';
import type { Store } from '../store/store.ts';
import type { OutboxRecord, OutboxStatus } from '../store/tables/outbox.ts';
import { descriptorsAddedBy, descriptorsUsedBy } from '../tokens/authorisations.ts';
import { findOpening, type Opening, openingIn, openingsIn } from '../tokens/ft4/opening.ts';
import type { DescriptorRef } from '../tokens/plan.ts';
import { explainRefusal } from '../tokens/refusals.ts';
import { momentAfter } from '../tokens/rules.ts';
import { isUnderWay } from './outbox.ts';
import type { Verifier } from './verifier.ts';

const PAST_DEADLINE: Failure = {
  name: Cause.expired,
  message: 'Its deadline has passed, and no node has it in a block.',
};
const SUPERSEDED: Failure = {
  name: Cause.superseded,
  message: 'Its key has been used since, which makes this signature void, and no node has it in a block.',
};
const SPENT: Failure = {
  name: Cause.spent,
  message: 'Its key has been used since, by this signature or another, so it can do nothing more.',
};
const OPENED_UNSEEN: Failure = {
  name: Cause.spent,
  message:
    'The account is open, but no transaction with this signature was found, so nothing could be compared with the review. Check its keys under Access.',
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
    Pick<
      OutboxRecord,
      'txRid' | 'bytes' | 'counters' | 'draftHeight' | 'signedAt' | 'handedBack' | 'proposal'
    > {
  /** For a proposal whose descriptors were seen to suit it at `draftHeight`, so that a change in them ends it. */
  watchesDescriptors?: boolean;
}

export type Inclusion = Omit<Extract<Progress, { state: 'confirmed' }>, 'state' | 'proven'>;

/** What one node says of a transaction, as of its `last` block. `doubt` is why its signed blocks do not bear that out. */
export type Finding = { node: string; last: LastBlock } & (
  | { kind: 'in a block'; inclusion: Inclusion; doubt: Failure | null }
  | { kind: 'void' | 'too late'; cause: Failure; doubt: Failure | null }
  | { kind: 'waiting' | 'rejected' | 'unknown'; status: OutboxStatus | null }
);

interface Dependencies {
  store: Store;
  verifier: Verifier;
  clock: Clock;
}

/** A refusal leaves the bytes live: they have left this computer, and anyone may post them later. */
export async function post(entry: Tracked, { client }: Chain): Promise<OutboxStatus> {
  const nodes = await client.nodes();
  // The node that took it last time has lost it, and may do so again.
  const node =
    entry.node === null || client.settings.strategy === 'single-endpoint'
      ? undefined
      : nodes[(nodes.indexOf(entry.node) + 1) % nodes.length];
  try {
    return waitingOn((await client.post(entry.bytes, { node })).node);
  } catch (error) {
    if (error instanceof TransactionRefusedError)
      return rejected(entry, explainRefusal(error.nodeWords ?? ''));
    throw error;
  }
}

/** Silence changes no verdict, and is never one itself. */
export function afterSilence(entry: Tracked, error: unknown): OutboxStatus {
  return isUnderWay(entry.progress)
    ? { ...entry, progress: { state: 'unknown', cause: toFailure(error) } }
    : entry;
}

/** The usual case: the node that took it says that it waits, or proves that it has landed. Null for anything else. */
export async function lookQuickly({ verifier }: Dependencies, entry: Tracked, chain: Chain) {
  const told = await chain.client
    .status(entry.txRid, { node: entry.node ?? undefined })
    .catch(ignoreNodeError);
  if (told?.status !== 'confirmed') return told?.status === 'waiting' ? entry : null;
  const proven = await verifier.prove(chain, entry.txRid, entry.bytes).catch(ignoreNodeError);
  return proven && confirmed({ ...proven.block, txRid: proven.rid }, true);
}

/**
 * All of it is asked of one node, to which `chain` is kept, and the look-up comes last. Only then does "in no block"
 * cover the block that passed the deadline, and the one that moved the counter.
 */
export async function ask(deps: Dependencies, entry: Tracked, chain: Chain, node: string): Promise<Finding> {
  const { txRid } = entry;
  const transaction = decodeTransaction(entry.bytes);
  const last = await chain.client.lastBlock();
  // A node that lags may not know the descriptor yet, which is not the same as its being gone.
  const isCaughtUp = last.height >= entry.draftHeight;
  const counterMoved = isCaughtUp && (await hasCounterMoved(entry, chain));
  // A registration has no counter. Its signature is spent once the account is open.
  const opening = entry.handedBack && !entry.proposal ? openingIn(transaction) : undefined;
  const isOpened = opening !== undefined && (await tokensOf(chain).accountExists(opening.account));
  const { watchesDescriptors = entry.handedBack && entry.proposal && entry.draftHeight > 0 } = entry;
  const overtaken = isCaughtUp && watchesDescriptors && (await overtakenBy(transaction, chain));
  const told = await chain.client.status(txRid);
  const deadline = deadlineOf(transaction.operations) ?? Infinity;
  const isPast = Math.min(last.timestamp, deps.clock.now()) > deadline;
  const found = await chain.client.landing(txRid, {
    asOf: isPast || counterMoved || isOpened || overtaken ? last.rid : undefined,
  });

  const landed = found ? { ...found, txRid } : counterMoved && (await carried(entry, chain));
  if (landed)
    return { node, last, kind: 'in a block', ...(await checkInclusion(deps, entry, chain, landed)) };
  const opened = isOpened && (await findOpening(chain.client, opening));
  if (opened) {
    const { inclusion, doubt } = await checkInclusion(deps, entry, chain, opened);
    const isAsSigned = await wasReviewed(deps, chain, opened.opening);
    const alterations = isAsSigned ? [] : alterationsOf(opening, opened.opening);
    return { node, last, kind: 'in a block', inclusion: { ...inclusion, alterations }, doubt };
  }
  const cause =
    overtaken || (isOpened && OPENED_UNSEEN) || (counterMoved && (entry.handedBack ? SPENT : SUPERSEDED));
  if (cause) return { node, last, kind: 'void', cause, doubt: await doubtOf(deps, chain, last) };
  if (isPast)
    return { node, last, kind: 'too late', cause: PAST_DEADLINE, doubt: await doubtOf(deps, chain, last) };
  if (told.status === 'rejected')
    return { node, last, kind: 'rejected', status: await explained(entry, told.reason, chain, last) };
  if (told.status === 'unknown') return { node, last, kind: 'unknown', status: null };
  return { node, last, kind: 'waiting', status: waitingOn(node) };
}

export function confirmed(
  { txRid, height, timestamp, alterations }: Inclusion,
  proven: boolean,
): OutboxStatus {
  const altered = alterations?.length ? { alterations } : {};
  const progress = { state: 'confirmed', txRid, height, timestamp, proven, ...altered } as const;
  return { progress, live: false, node: null, provisional: !proven };
}

/** One text serves every strategy, so what landed may be another attempt, which the user has approved too. */
async function wasReviewed({ store }: Dependencies, { rid }: Chain, landed: Opening): Promise<boolean> {
  const signed = await store.outbox.holding(rid, [landed.strategy.name]);
  return signed
    .flatMap(({ bytes }) => openingsIn(decodeTransaction(bytes).operations))
    .some((each) => isDeepStrictEqual(each.strategy, landed.strategy));
}

/** A carrier's `operations` are the node's word too, until the proof shows the same. */
async function checkInclusion(
  { verifier }: Dependencies,
  entry: Tracked,
  chain: Chain,
  { txRid, height, timestamp, operations }: Inclusion & { operations?: Operation[] },
) {
  try {
    const proven = await verifier.prove(chain, txRid, txRid === entry.txRid ? entry.bytes : undefined);
    if (!proven) throw new NotProvableYetError('The node that has it in a block gives no proof of that.');
    if (operations && !isDeepStrictEqual(operations, proven.transaction.operations))
      throw new InvalidProofError('it is of another transaction');
    return { inclusion: { ...proven.block, txRid }, doubt: null };
  } catch (error) {
    return { inclusion: { txRid, height, timestamp }, doubt: expectedFailure(error) };
  }
}

/** Why a node's last block is not known to be the chain's, with the time that the node gives. */
async function doubtOf({ verifier }: Dependencies, chain: Chain, last: LastBlock): Promise<Failure | null> {
  try {
    if ((await verifier.signers.block(chain, last.height))?.timestamp === last.timestamp) return null;
    throw new InvalidProofError('the node does not have the block that it calls its last');
  } catch (error) {
    return expectedFailure(error);
  }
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
  if (!tokens || tokens.ableSigners) return null;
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
