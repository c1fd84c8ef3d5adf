import { Cause, expectedFailure, type Failure } from '../../shared/errors.ts';
import type { ChainRid } from '../../shared/ids.ts';
import type { Clock } from '../async/clock.ts';
import { type Chain, lifeOf } from '../chain.ts';
import { askEach } from '../postchain/nodes/each.ts';
import { quorum } from '../postchain/nodes/majority.ts';
import { decodeTransaction } from '../postchain/transaction.ts';
import { deadlineOf } from '../review/review.ts';
import type { Store } from '../store/store.ts';
import type { OutboxStatus } from '../store/tables/outbox.ts';
import type { Trust } from '../store/tables/trust.ts';
import { ask, confirmed, type Finding, type Tracked } from './lookup.ts';
import { isUnderWay } from './outbox.ts';
import type { Verifier } from './verifier.ts';

/** A verdict that no proof backs takes this many looks in a row, because one address can hide nodes that differ. */
const LOOKS = 3;

const NEVER_LANDED: Failure = {
  name: Cause.expired,
  message:
    'Its deadline has passed, and the chain’s signed blocks show that it never went through. Nothing was moved.',
};
const OUTRUN: Failure = {
  name: Cause.superseded,
  message:
    'Another transaction of its key has gone through in its place, which made this signature void. Nothing was moved by it.',
};
const UNDONE: Failure = {
  name: Cause.undone,
  message:
    'It was in a block, but the chain no longer has it. The chain was set back, or its nodes were wrong.',
};
const REVIVED: Failure = {
  name: Cause.revived,
  message: 'The nodes said that it could no longer go through, and now they show that it can.',
};
const TOO_FEW_NODES: Failure = {
  name: 'TooFewNodes',
  message:
    'Too few of the chain’s nodes say that it can no longer go through. The others do not answer, or are behind.',
};

interface Dependencies {
  store: Store;
  verifier: Verifier;
  clock: Clock;
  /** What `unproven` lists has changed. */
  changed(): void;
}

/** What the last looks at a transaction have found, each time the same. */
interface Streak {
  kind: Finding['kind'];
  looks: number;
  chainRid: ChainRid;
  /** Why that is not enough for a verdict. */
  doubt: Failure | null;
}

/** One look at one transaction. */
interface Look {
  entry: Tracked;
  chain: Chain;
  trust: Trust;
  findings: Finding[];
  nodeCount: number;
  /** Counts this look, and tells whether there have been enough. */
  note(kind: Finding['kind'], doubt?: Failure | null): boolean;
}

/** Weighs what the nodes say of a transaction. A proof is believed at once, and anything less with caution. */
export class Verdicts {
  readonly #deps: Dependencies;
  readonly #streaks = new Map<string, Streak>();

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /** The chains on which something waits for evidence that their nodes do not give. */
  unproven(): { chainRid: ChainRid; cause: Failure }[] {
    const waiting = [...this.#streaks.values()].flatMap(({ chainRid, doubt, looks }) =>
      doubt && looks >= LOOKS ? { chainRid, cause: doubt } : [],
    );
    return [...new Map(waiting.map((each) => [each.chainRid, each])).values()];
  }

  /** Whether the next looks may bring a verdict. */
  isNear(key: string): boolean {
    return (this.#streaks.get(key)?.looks ?? LOOKS) < LOOKS;
  }

  forget(key: string): void {
    this.#setStreak(key, undefined);
  }

  /**
   * Where a transaction stands: `entry` itself if nothing can be said yet, and null if no node has heard of it, yet it
   * could land. Looks are counted by `key`.
   */
  async lookUp(entry: Tracked, chain: Chain, key: string = entry.txRid): Promise<OutboxStatus | null> {
    const { answers, errors, asked } = await askEach(
      chain.client,
      (client, node) => ask(this.#deps, entry, { ...chain, client }, node),
      (finding) => finding.kind === 'in a block' && !finding.doubt,
    );
    for (const error of errors) expectedFailure(error);
    if (answers.length === 0) throw errors[0];

    const before = this.#streaks.get(key);
    let streak: Streak | undefined;
    const note: Look['note'] = (kind, doubt = null) => {
      streak = { kind, doubt, chainRid: chain.rid, looks: before?.kind === kind ? before.looks + 1 : 1 };
      return streak.looks >= LOOKS;
    };
    const trust = await this.#deps.store.trust.get(lifeOf(chain));
    const look = { entry, chain, trust, findings: answers, nodeCount: asked, note };
    const status = landing(look) ?? (await this.#ending(look)) ?? stillOpen(look);
    this.#setStreak(key, streak);
    return status;
  }

  /** An ending takes a signed block, several looks, and a second node where there is one. */
  async #ending(look: Look): Promise<OutboxStatus | undefined> {
    const { entry, trust, findings, note } = look;
    const endings = findings.flatMap((each) => ('cause' in each ? each : []));
    const hasNoBlocks = (doubt: Failure) => doubt.name === Cause.noProofs && !trust.checkpoint;
    const believed = endings.filter(({ doubt }) => !doubt || trust.takesWord || hasNoBlocks(doubt));
    const needed = witnessesNeeded(look);
    const agreed = (['void', 'too late'] as const)
      .map((kind) => believed.filter((each) => each.kind === kind))
      .find((same) => same.length >= needed)?.[0];
    if (agreed) return note(agreed.kind) ? this.#end(look, agreed.kind, agreed.cause) : entry;

    const [first] = endings;
    // Nodes for which it can still land are heard, unless all of them are behind one whose block is signed.
    const isHeard = ({ last }: Finding) => believed.every((each) => each.last.timestamp <= last.timestamp);
    if (!first || findings.some((each) => 'status' in each && isHeard(each))) return undefined;
    const cause = first.doubt ?? TOO_FEW_NODES;
    const isStuck = note(first.kind, cause) && isUnderWay(entry.progress);
    return isStuck ? { ...entry, progress: { state: 'unknown', cause } } : entry;
  }

  /** It is provisional unless the chain's own signatures show that the transaction has had no effect. */
  async #end({ entry, chain }: Look, kind: 'void' | 'too late', told: Failure): Promise<OutboxStatus> {
    const { store, verifier } = this.#deps;
    const { txRid, progress, counters, draftHeight } = entry;
    // A chain's own reason for a rejection says more than what came after it.
    const ended = (cause: Failure, rest: Pick<OutboxStatus, 'live' | 'provisional'>): OutboxStatus => ({
      progress:
        progress.state === 'rejected' && progress.cause.name !== Cause.revived
          ? progress
          : { state: 'expired', cause },
      node: null,
      ...rest,
    });
    if (kind === 'void') {
      const isOutrun = await store.outbox.isOutrun({ txRid, counters, draftHeight }, lifeOf(chain));
      return ended(isOutrun && told.name === Cause.superseded ? OUTRUN : told, {
        live: false,
        provisional: !isOutrun,
      });
    }
    // An EVM signature does not cover the deadline, so it outlasts the bytes that carried it.
    if (counters.length > 0) return ended(told, { live: true });
    const deadline = deadlineOf(decodeTransaction(entry.bytes).operations) ?? Infinity;
    const found = await verifier.search(chain, txRid, { ...entry, deadline });
    if (found && found !== 'absent') return confirmed({ ...found, txRid }, true);
    return ended(found ? NEVER_LANDED : told, { live: false, provisional: !found });
  }

  #setStreak(key: string, streak: Streak | undefined): void {
    const isStuck = (each?: Streak) => Boolean(each?.doubt && each.looks >= LOOKS);
    const wasStuck = isStuck(this.#streaks.get(key));
    if (streak) this.#streaks.set(key, streak);
    else this.#streaks.delete(key);
    if (wasStuck !== isStuck(streak)) this.#deps.changed();
  }
}

/** Without a proof it is confirmed only where the chain gives none, most nodes agree, or the user takes their word. */
function landing(look: Look): OutboxStatus | undefined {
  const { entry, trust, findings, nodeCount, note } = look;
  const claims = findings.filter((each) => each.kind === 'in a block');
  const proven = claims.find(({ doubt }) => !doubt);
  if (proven) return confirmed(proven.inclusion, true);

  const [agreeing = []] = [...Map.groupBy(claims, ({ inclusion }) => inclusion.txRid).values()].sort(
    (a, b) => b.length - a.length,
  );
  // The middle one, so that a lone node cannot choose the block.
  const claim = agreeing.toSorted((a, b) => a.inclusion.height - b.inclusion.height)[agreeing.length >> 1];
  if (!claim) return undefined;
  const others = findings.filter((each) => each.kind !== 'in a block');
  const isContradicted = others.some(({ last }) => last.height >= claim.inclusion.height);
  if (others.length + Number(isContradicted) > agreeing.length) return undefined;

  const givesNoProofs = agreeing.every(({ doubt }) => doubt?.name === Cause.noProofs);
  const isTaken = (trust.takesWord || givesNoProofs) && agreeing.length >= witnessesNeeded(look);
  const isMajority = nodeCount > 1 && agreeing.length > nodeCount / 2;
  if (isTaken || (isMajority && note('in a block'))) {
    // The oldest nodes name their last block each time.
    const isKnown = entry.progress.state === 'confirmed' && claim.inclusion.height === claim.last.height;
    return isKnown ? { ...entry } : confirmed(claim.inclusion, false);
  }
  if (!isMajority) note('in a block', claim.doubt);
  return isUnderWay(entry.progress)
    ? { progress: { state: 'checking' }, live: true, node: claim.node }
    : entry;
}

/** For a transaction that is in no block and can still land. No node's word has the wallet post what is at rest. */
function stillOpen({ entry, trust, findings, note }: Look): OutboxStatus | null {
  const open = findings.flatMap((each) => ('status' in each ? each : []));
  if (!entry.live) {
    const isCurrent = open.some(({ last }) => last.timestamp >= (trust.checkpoint?.timestamp ?? 0));
    if (!isCurrent || open.length <= findings.length / 2 || !note('unknown')) return entry;
    const cause = entry.progress.state === 'confirmed' ? UNDONE : REVIVED;
    return { progress: { state: 'rejected', cause }, live: true, node: null };
  }
  const waiting = open.find(({ kind }) => kind === 'waiting');
  if (waiting) return isUnderWay(entry.progress) || entry.handedBack ? waiting.status : entry;
  return open.find(({ kind }) => kind === 'rejected')?.status ?? null;
}

/** Under query majority, it takes one more than there may be liars. */
function witnessesNeeded({ chain, trust, nodeCount }: Look): number {
  const votes = chain.client.settings.strategy === 'query-majority';
  return Math.max(
    trust.takesWord ? 1 : Math.min(nodeCount, 2),
    votes ? nodeCount - quorum(nodeCount) + 1 : 1,
  );
}
