import type { CrossingProgress, CrossingStage } from '../../../shared/contract/crossings.ts';
import { LatchkeyError, toFailure } from '../../../shared/errors.ts';
import { tokensOf } from '../../chain.ts';
import { transactionRid } from '../../postchain/transaction.ts';
import { timeInWords } from '../../review/words.ts';
import type { CrossingRecord } from '../../store/tables/crossings.ts';
import { type Link, SOURCE, type Step } from '../../tokens/crosschain.ts';
import { CrossingError } from './route.ts';
import { type Halt, type Place, type StepParts, Steps } from './steps.ts';

/** Taking a step from under a program that is still at work would make that program fail. */
const GRACE_MS = 2 * 60_000;

/**
 * One walk along a transfer's route. It asks each chain how far the transfer has come and takes the next
 * step, so it needs no memory of earlier walks beyond the outbox.
 */
export class Journey {
  readonly #deps: StepParts;
  readonly #crossing: CrossingRecord;
  readonly #steps: Steps;
  #reached = 0;

  constructor(deps: StepParts, crossing: CrossingRecord, insists: boolean) {
    this.#deps = deps;
    this.#crossing = crossing;
    this.#steps = new Steps(deps, crossing, insists);
  }

  async walk(): Promise<CrossingProgress> {
    try {
      return { ...(await this.#onward()), reached: this.#reached };
    } catch (error) {
      if (!(error instanceof LatchkeyError)) throw error;
      return { state: 'held up', cause: toFailure(error), reached: this.#crossing.progress.reached };
    }
  }

  async #onward(): Promise<CrossingStage> {
    const { passage, intent, startedAt } = this.#crossing;
    if (intent === 'watch' && this.#deps.host.clock.now() - startedAt < GRACE_MS)
      return { state: 'left to another' };

    let last = this.#steps.start;
    for (const hop of passage.hops.keys()) {
      const place = await this.#steps.placeAt(hop);
      // The time comes first: only a chain that is past the deadline can have said its last word.
      const isLate = (await timeOn(place)) > passage.deadline;
      const arrival = await place.crosschain.arrivalOf(this.#steps.start, place.facts.hashVersion);
      if (!arrival && isLate) return this.#overdue(hop, last);
      const taken = arrival ?? (await this.#steps.take({ kind: 'apply', hop }, last));
      if (!isLink(taken)) return stageOf('moving', taken);
      last = taken;
      this.#reached = hop + 1;
    }
    return this.#atTarget(last);
  }

  async #overdue(hop: number, last: Link): Promise<CrossingStage> {
    // Without an arrival, only a refund ends the source's record.
    const source = await this.#steps.placeAt(SOURCE);
    if ((await timeOn(source)) > this.#crossing.passage.deadline && !(await this.#isPending())) {
      this.#reached = 0;
      return { state: 'refunded' };
    }
    return this.#crossing.intent === 'refund'
      ? this.#back({ kind: 'cancel', hop }, last)
      : { state: 'overdue' };
  }

  /** An unclaimed transfer is not completed, so that the source's record leads any wallet with these keys to it. */
  async #atTarget(arrival: Link): Promise<CrossingStage> {
    const { passage, chainRid, intent } = this.#crossing;
    const hop = passage.hops.length - 1;
    const target = await this.#steps.placeAt(hop);
    const tokens = tokensOf(target);
    const { hashVersion } = target.facts;
    const transfer = { ...passage, source: chainRid };
    const txRid = transactionRid(arrival.transaction, hashVersion);
    const recall: Step = { kind: 'recall', hop };

    const waits = await tokens.unclaimed?.waits(transfer, { txRid, opIndex: arrival.index });
    const isRegistered = await tokens.accountExists(passage.to);
    const told = await target.crosschain.wasRecalled(this.#steps.start, hashVersion);
    const isRecalled = (await this.#steps.hasTaken(recall)) || (told ?? !(waits || isRegistered));
    if (isRecalled) return this.#back(recall, arrival);
    if (waits || !isRegistered) {
      const arrivedAt = (await target.client.transactionInfo(txRid))?.timestamp ?? this.#crossing.startedAt;
      const delay = (await tokens.unclaimed?.delays())?.(transfer) ?? 0;
      // The way back is closed until the deadline, however short the waiting time is.
      const recallAt = Math.max(arrivedAt + delay, passage.deadline);
      const canRecall = Math.max(await timeOn(target), this.#deps.host.clock.now()) > recallAt;
      if (intent !== 'refund') return { state: 'unclaimed', recallAt, canRecall };
      await demandLaterThan(recallAt, target);
      return this.#back(recall, arrival);
    }

    if (!(await this.#isPending())) return { state: 'arrived' };
    const taken = await this.#steps.take({ kind: 'complete', hop: SOURCE }, arrival);
    return isLink(taken) ? { state: 'arrived' } : stageOf('closing', taken);
  }

  async #back(turn: Step, previous: Link): Promise<CrossingStage> {
    let taken = await this.#steps.take(turn, previous);
    for (let hop = turn.hop - 1; isLink(taken); hop--) {
      // The chain after `hop` has given the tokens up.
      this.#reached = Math.max(hop + 1, 0);
      if (hop < SOURCE) return { state: 'refunded' };
      await demandLaterThan(this.#crossing.passage.deadline, await this.#steps.placeAt(hop));
      taken = await this.#steps.take({ kind: hop === SOURCE ? 'revert' : 'unapply', hop }, taken);
    }
    return stageOf('returning', taken);
  }

  async #isPending(): Promise<boolean> {
    const { txRid, opIndex, passage } = this.#crossing;
    const { crosschain, facts } = await this.#steps.placeAt(SOURCE);
    return (await crosschain.pendingOf(passage.from)).some(
      ({ transaction, index }) =>
        index === opIndex && transactionRid(transaction, facts.hashVersion) === txRid,
    );
  }
}

function isLink(taken: Link | Halt): taken is Link {
  return 'transaction' in taken;
}

function stageOf(state: 'moving' | 'closing' | 'returning', halt: Halt): CrossingStage {
  return 'cause' in halt ? { state: 'held up', ...halt } : { state, ...halt };
}

async function timeOn({ client }: Place): Promise<number> {
  return (await client.lastBlock()).timestamp;
}

async function demandLaterThan(time: number, place: Place): Promise<void> {
  if ((await timeOn(place)) > time) return;
  throw new CrossingError(
    `A chain’s time is that of its last block, and ${place.name} has made none since ${timeInWords(BigInt(time))}. The refund goes on with its next one.`,
  );
}
