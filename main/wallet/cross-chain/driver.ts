import type { CrossChainProgress, CrossChainStage } from '../../../shared/contract/cross-chain.ts';
import { expectedFailure } from '../../../shared/errors.ts';
import { tokensOf } from '../../chain.ts';
import { transactionRid } from '../../postchain/transaction.ts';
import { timeInWords } from '../../review/words.ts';
import type { CrossChainRecord } from '../../store/tables/cross-chain.ts';
import { type CrossChainStep, type LandedOperation, SOURCE } from '../../tokens/cross-chain.ts';
import { CrossChainError } from './route.ts';
import { type HopChain, type StepDelay, type StepDependencies, StepSender } from './steps.ts';

/** Taking a step from under a program that is still at work would make that program fail. */
const GRACE_MS = 2 * 60_000;

/**
 * Advances a transfer once. It asks each chain on the route how far the transfer has come and takes the next
 * step, so it needs no memory of earlier attempts beyond the outbox.
 */
export class TransferDriver {
  readonly #deps: StepDependencies;
  readonly #record: CrossChainRecord;
  readonly #steps: StepSender;
  #reached = 0;

  constructor(deps: StepDependencies, record: CrossChainRecord, retriesNow: boolean) {
    this.#deps = deps;
    this.#record = record;
    this.#steps = new StepSender(deps, record, retriesNow);
  }

  async advance(): Promise<CrossChainProgress> {
    try {
      return { ...(await this.#onward()), reached: this.#reached };
    } catch (error) {
      return { state: 'held up', cause: expectedFailure(error), reached: this.#record.progress.reached };
    }
  }

  async #onward(): Promise<CrossChainStage> {
    const { terms, intent, startedAt } = this.#record;
    if (intent === 'watch' && this.#deps.host.clock.now() - startedAt < GRACE_MS)
      return { state: 'left to another' };

    let last = this.#steps.start;
    for (const hop of terms.hops.keys()) {
      const chain = await this.#steps.chainAt(hop);
      // The time comes first: only a chain that is past the deadline can have said its last word.
      const isLate = Math.min(await timeOn(chain), this.#deps.host.clock.now()) > terms.deadline;
      const arrival = await chain.crossChain.arrivalOf(this.#steps.start, chain.facts.hashVersion);
      const step: CrossChainStep = { kind: 'apply', hop };
      if (!arrival && isLate && !(await this.#steps.hasTaken(step))) return this.#overdue(hop, last);
      const taken = arrival ?? (await this.#steps.take(step, last));
      if (!hasLanded(taken)) return stageOf('moving', taken);
      if (arrival) await this.#steps.checkArrival(hop, arrival);
      last = taken;
      this.#reached = hop + 1;
    }
    return this.#atTarget(last);
  }

  async #overdue(hop: number, last: LandedOperation): Promise<CrossChainStage> {
    // Without an arrival, only a refund ends the source's record.
    const source = await this.#steps.chainAt(SOURCE);
    if ((await timeOn(source)) > this.#record.terms.deadline && !(await this.#isPending())) {
      this.#reached = 0;
      return { state: 'refunded' };
    }
    return this.#record.intent === 'refund'
      ? this.#back({ kind: 'cancel', hop }, last)
      : { state: 'overdue' };
  }

  /** An unclaimed transfer is not completed, so that the source's record leads any wallet with these keys to it. */
  async #atTarget(arrival: LandedOperation): Promise<CrossChainStage> {
    const { terms, chainRid, intent } = this.#record;
    const hop = terms.hops.length - 1;
    const target = await this.#steps.chainAt(hop);
    const tokens = tokensOf(target);
    const { hashVersion } = target.facts;
    const transfer = { ...terms, source: chainRid };
    const txRid = transactionRid(arrival.transaction, hashVersion);
    const recall: CrossChainStep = { kind: 'recall', hop };

    const waits = await tokens.unclaimed?.waits(transfer, { txRid, opIndex: arrival.index });
    const isRegistered = await tokens.accountExists(terms.to);
    const told = await target.crossChain.wasRecalled(this.#steps.start, hashVersion);
    const isRecalled = (await this.#steps.hasTaken(recall)) || (told ?? !(waits || isRegistered));
    if (isRecalled) return this.#back(recall, arrival);
    if (waits || !isRegistered) {
      const arrivedAt = (await target.client.transactionInfo(txRid))?.timestamp ?? this.#record.startedAt;
      const delay = (await tokens.unclaimed?.delays())?.(transfer) ?? 0;
      // The way back is closed until the deadline, however short the waiting time is.
      const recallAt = Math.max(arrivedAt + delay, terms.deadline);
      const canRecall = Math.max(await timeOn(target), this.#deps.host.clock.now()) > recallAt;
      if (intent !== 'refund') return { state: 'unclaimed', recallAt, canRecall };
      await demandLaterThan(recallAt, target);
      return this.#back(recall, arrival);
    }

    if (!(await this.#isPending())) return { state: 'arrived' };
    const taken = await this.#steps.take({ kind: 'complete', hop: SOURCE }, arrival);
    return hasLanded(taken) ? { state: 'arrived' } : stageOf('closing', taken);
  }

  async #back(turn: CrossChainStep, previous: LandedOperation): Promise<CrossChainStage> {
    let taken = await this.#steps.take(turn, previous);
    for (let hop = turn.hop - 1; hasLanded(taken); hop--) {
      // The chain after `hop` has given the tokens up.
      this.#reached = Math.max(hop + 1, 0);
      if (hop < SOURCE) return { state: 'refunded' };
      await demandLaterThan(this.#record.terms.deadline, await this.#steps.chainAt(hop));
      taken = await this.#steps.take({ kind: hop === SOURCE ? 'revert' : 'unapply', hop }, taken);
    }
    return stageOf('returning', taken);
  }

  async #isPending(): Promise<boolean> {
    const { txRid, opIndex, terms } = this.#record;
    const { crossChain, facts } = await this.#steps.chainAt(SOURCE);
    return (await crossChain.pendingOf(terms.from)).some(
      ({ transaction, index }) =>
        index === opIndex && transactionRid(transaction, facts.hashVersion) === txRid,
    );
  }
}

function hasLanded(taken: LandedOperation | StepDelay): taken is LandedOperation {
  return 'transaction' in taken;
}

function stageOf(state: 'moving' | 'closing' | 'returning', delay: StepDelay): CrossChainStage {
  return 'cause' in delay ? { state: 'held up', ...delay } : { state, ...delay };
}

async function timeOn({ client }: HopChain): Promise<number> {
  return (await client.lastBlock()).timestamp;
}

async function demandLaterThan(time: number, chain: HopChain): Promise<void> {
  if ((await timeOn(chain)) > time) return;
  throw new CrossChainError(
    `A chain’s time is that of its last block, and ${chain.name} has made none since ${timeInWords(BigInt(time))}. The refund goes on with its next one.`,
  );
}
