import type { CrossChainWait } from '../../../shared/contract/cross-chain.ts';
import type { Failure } from '../../../shared/errors.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import { since } from '../../async/clock.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { NotProvableYetError } from '../../postchain/proofs/errors.ts';
import { createIccfProof } from '../../postchain/proofs/iccf.ts';
import { decodeTransaction, type Operation, transactionRid } from '../../postchain/transaction.ts';
import { makeDraft } from '../../signing/draft.ts';
import { isUnderWay } from '../../signing/outbox.ts';
import type { Transactions } from '../../signing/transactions.ts';
import type { Verifier } from '../../signing/verifier.ts';
import type { Watcher } from '../../signing/watcher.ts';
import type { Store } from '../../store/store.ts';
import type { CrossChainRecord } from '../../store/tables/cross-chain.ts';
import {
  type CrossChain,
  type CrossChainStep,
  type LandedOperation,
  SOURCE,
} from '../../tokens/cross-chain.ts';
import { planOf } from '../../tokens/plan.ts';
import type { Announce } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { Host } from '../host.ts';
import { CrossChainError, directoryFor, routeChain } from './route.ts';

/** It doubles with each refusal, so that a day brings about a dozen attempts. */
const FIRST_PAUSE_MS = 15_000;
const SEARCH = { pages: 25, pageSize: 200 };

export interface CrossChainDependencies {
  host: Host;
  store: Store;
  announce: Announce;
  chains: Chains;
  transactions: Transactions;
  watcher: Watcher;
  verifier: Verifier;
}
/** When the steps that cannot be drafted anew were posted again, by their purpose. */
export type StepDependencies = CrossChainDependencies & { reposts: Map<string, number[]> };
export type HopChain = Chain & { crossChain: CrossChain };

/** Why a step is not in a block yet. */
export type StepDelay = { waitsFor: CrossChainWait } | { cause: Failure };

/** Takes the steps of one transfer. Each is an entry of the outbox, found again by its purpose. */
export class StepSender {
  readonly start: LandedOperation;
  readonly #deps: StepDependencies;
  readonly #record: CrossChainRecord;
  readonly #retriesNow: boolean;

  /** If it `retriesNow`, a step that was refused is tried again without a pause. */
  constructor(deps: StepDependencies, record: CrossChainRecord, retriesNow: boolean) {
    this.start = { transaction: decodeTransaction(record.bytes), index: record.opIndex };
    this.#deps = deps;
    this.#record = record;
    this.#retriesNow = retriesNow;
  }

  async chainAt(hop: number): Promise<HopChain> {
    const { chainRid, terms } = this.#record;
    const chain = await this.#open(hop === SOURCE ? chainRid : (terms.hops[hop] ?? chainRid));
    const { crossChain } = tokensOf(chain);
    if (crossChain) return { ...chain, crossChain };
    throw new CrossChainError(`${chain.name} makes no transfers to or from other chains.`);
  }

  async hasTaken(step: CrossChainStep): Promise<boolean> {
    return (await this.#attemptsAt(step, await this.chainAt(step.hop))).landed !== undefined;
  }

  /** A node's word that the transfer has reached a chain counts once that step is proven, like the wallet's own. */
  async checkArrival(hop: number, { transaction }: LandedOperation): Promise<void> {
    const { verifier } = this.#deps;
    const [chain, step] = [await this.chainAt(hop), { kind: 'apply', hop } as const];
    if (await this.hasTaken(step)) return;
    try {
      const proven = await verifier.prove(chain, transactionRid(transaction, chain.facts.hashVersion));
      if (proven && chain.crossChain.findStep(proven.transaction, step, this.start)) return;
      throw new CrossChainError(
        `A node of ${chain.name} says that the transfer has arrived, but gives no proof of that.`,
      );
    } catch (error) {
      if (!(await verifier.takesWordAfter(error, chain))) throw error;
    }
  }

  /** Gives the step once it is in a block. Until then, each call brings it as far as it can come. */
  async take(step: CrossChainStep, previous: LandedOperation): Promise<LandedOperation | StepDelay> {
    const { host, chains, transactions, watcher, reposts } = this.#deps;
    const chain = await this.chainAt(step.hop);
    const { purpose, attempts, landed } = await this.#attemptsAt(step, chain);
    if (landed) {
      const transaction = decodeTransaction(landed.bytes);
      const { name } = chain.crossChain.operationFor(step, this.start, previous);
      return { transaction, index: transaction.operations.findIndex((each) => each.name === name) };
    }

    const last = attempts.at(-1);
    if (last && isUnderWay(last.progress)) {
      return last.progress.state === 'unknown' ? { cause: last.progress.cause } : { waitsFor: 'block' };
    }
    if (last?.progress.state === 'rejected') {
      const another = await this.#search(chain, step);
      if (another) return another;
      const again = reposts.get(purpose) ?? [];
      const pause = FIRST_PAUSE_MS * 2 ** (attempts.length + again.length - 1);
      const isResting = since(again.at(-1) ?? last.signedAt, host.clock) < pause;
      if (isResting && !this.#retriesNow) return { cause: last.progress.cause };
    }

    const proofs = step.kind === 'recall' ? [] : await this.#prove(previous, chain);
    if (!proofs) return { waitsFor: 'anchoring' };
    const plan = planOf([...proofs, chain.crossChain.operationFor(step, this.start, previous)]);
    const context = { held: new Set<never>(), now: host.clock.now(), random: host.random };
    const draft = await makeDraft(await chains.reread(chain.rid), async () => plan, context);
    // Without `nop`, a second attempt is the first one's bytes.
    const txRid = transactionRid(draft.body, draft.chain.facts.hashVersion);
    if (attempts.some((each) => each.txRid === txRid)) {
      reposts.set(purpose, [...(reposts.get(purpose) ?? []), host.clock.now()]);
      await watcher.retry(txRid);
      return { waitsFor: 'block' };
    }
    // A chain takes each step of a transfer once, so a second attempt is safe beside a live first one.
    await transactions.sendSigned({ ...draft, purpose });
    return { waitsFor: 'block' };
  }

  async #attemptsAt({ kind, hop }: CrossChainStep, { genesis }: HopChain) {
    const purpose = `${kind} ${hop} ${this.#record.txRid} ${this.#record.opIndex}`;
    const attempts = await this.#deps.store.crossChain.attempts(purpose, genesis);
    return { purpose, attempts, landed: attempts.find(({ progress }) => progress.state === 'confirmed') };
  }

  /** Null until the step's block is anchored. */
  async #prove({ transaction }: LandedOperation, target: Chain): Promise<Operation[] | null> {
    const { facts, rid } = await this.#open(transaction.chainRid);
    try {
      const { operation } = await createIccfProof(await directoryFor(this.#deps.chains, rid), {
        sourceChain: rid,
        transactionRid: transactionRid(transaction, facts.hashVersion),
        targetChain: target.rid,
        acrossClusters: true,
        statusPollCount: 1,
      });
      return [operation];
    } catch (error) {
      if (error instanceof NotProvableYetError) return null;
      throw error;
    }
  }

  /** Anyone may take a step, and no query returns one of the way back. So the chain's latest transactions are read. */
  async #search({ client, crossChain }: HopChain, step: CrossChainStep): Promise<LandedOperation | null> {
    if (step.kind === 'apply' || step.kind === 'complete') return null;
    const start = Buffer.from(this.#record.bytes);
    let page = {
      limit: SEARCH.pageSize,
      afterTime: this.#record.startedAt,
      beforeTime: Number.MAX_SAFE_INTEGER,
    };
    for (let read = 0; read < SEARCH.pages; read++) {
      const found = await client.transactions(page);
      for (const { data } of found.filter(({ data }) => Buffer.from(data).includes(start))) {
        const taken = crossChain.findStep(decodeTransaction(data), step, this.start);
        if (taken) return taken;
      }
      const oldest = found.at(-1)?.timestamp;
      if (oldest === undefined || found.length < page.limit) break;
      // A block can lie across two pages.
      page = { ...page, beforeTime: Math.min(oldest + 1, page.beforeTime - 1) };
    }
    return null;
  }

  /** The outbox posts only to the wallet's own chains, so a chain on the way joins them. */
  async #open(rid: ChainRid): Promise<Chain> {
    const { store, chains, announce } = this.#deps;
    if (!(await store.chains.list()).some((chain) => chain.rid === rid)) {
      const source = await chains.open(this.#record.chainRid);
      const { name } = await routeChain(chains, source.rid, rid);
      const found = await chains.survey(
        (await directoryFor(chains, source.rid)).client(rid),
        source.byMajority,
      );
      await store.chains.save({ rid, name, networkId: source.networkId, ...found });
      announce('networks');
    }
    return chains.open(rid);
  }
}
