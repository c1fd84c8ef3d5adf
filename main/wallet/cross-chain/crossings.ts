import { isDeepStrictEqual } from 'node:util';
import type { OperationRef } from '../../../shared/contract/activity.ts';
import type { CrossingStage } from '../../../shared/contract/crossings.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { AccountId, ChainRid } from '../../../shared/ids.ts';
import { TxRid } from '../../../shared/ids.ts';
import { Poller } from '../../async/poller.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { decodeTransaction, encodeTransaction, transactionRid } from '../../postchain/transaction.ts';
import type { CrossingRecord } from '../../store/tables/crossings.ts';
import type { OutboxRecord } from '../../store/tables/outbox.ts';
import { vetter } from '../../tokens/catalogue.ts';
import type { Link } from '../../tokens/crosschain.ts';
import { passagesIn } from '../../tokens/ft4/crosschain.ts';
import { Journey } from './journey.ts';
import { CrossingError } from './route.ts';
import type { CrossingParts, StepParts } from './steps.ts';

/** Until the next walk. Null ends them. */
const PAUSES_MS: Record<CrossingStage['state'], number | null> = {
  moving: 2000,
  closing: 2000,
  returning: 2000,
  'left to another': 15_000,
  'held up': 15_000,
  unclaimed: 60_000,
  overdue: 300_000,
  arrived: null,
  refunded: null,
};

const keyOf = ({ txRid, opIndex }: OperationRef) => `${txRid} ${opIndex}`;
const refOf = (key: string) => ({ txRid: TxRid.parse(key.slice(0, 64)), opIndex: Number(key.slice(64)) });
const isOpen = ({ progress }: CrossingRecord) => PAUSES_MS[progress.state] !== null;

/** Sees every transfer to another chain to its end, whoever began it. Each has a loop of its own. */
export class Crossings {
  readonly poller: Poller<string>;
  readonly #deps: StepParts;
  readonly #insisted = new Set<string>();

  constructor(deps: CrossingParts) {
    this.#deps = { ...deps, reposts: new Map() };
    const { host, store, watcher } = deps;
    this.poller = new Poller({
      clock: host.clock,
      report: host.report,
      keys: async () => (await store.crossings.list()).filter(isOpen).map(keyOf),
      step: (key, { signal }) => this.#walk(refOf(key), signal),
    });
    watcher.on('transaction', (entry) => this.#notice(entry));
  }

  /** Finds what these accounts have begun on a chain, and takes up all that is open and touches the chain. */
  async discover(chain: Chain, accounts: AccountId[]): Promise<void> {
    const { crosschain } = tokensOf(chain);
    for (const account of accounts) {
      for (const start of (await crosschain?.pendingOf(account)) ?? []) await this.#adopt(chain, start);
    }
    await this.#wakeAround(chain.rid);
  }

  async resume(ref: OperationRef): Promise<void> {
    const crossing = await this.#demand(ref);
    if (crossing.intent === 'watch') await this.#deps.store.crossings.setIntent(crossing, 'deliver');
    this.#insisted.add(keyOf(ref));
    await this.poller.run(keyOf(ref));
  }

  async refund(ref: OperationRef): Promise<void> {
    await this.poller.run(keyOf(ref));
    const crossing = await this.#demand(ref);
    const { progress } = crossing;
    if (progress.state === 'held up') throw new CrossingError(progress.cause.message);
    if (progress.state !== 'overdue' && !(progress.state === 'unclaimed' && progress.canRecall)) {
      throw new CrossingError(
        'A transfer can be taken back only once it is overdue, or has waited its time unclaimed.',
      );
    }
    await this.#deps.store.crossings.setIntent(crossing, 'refund');
    await this.poller.run(keyOf(ref));
  }

  /** An entry of the outbox that has come to rest may have begun a transfer, or be a step of one. */
  #notice({ chainRid, bytes, progress, txRid }: OutboxRecord): void {
    if (progress.state !== 'confirmed' && progress.state !== 'rejected') return;
    for (const opIndex of passagesIn(decodeTransaction(bytes)).keys())
      this.poller.wake(keyOf({ txRid, opIndex }));
    this.#wakeAround(chainRid).catch(this.#deps.host.report);
  }

  /** What a silent node keeps from this look, and what another transaction carried, `discover` finds. */
  async #adoptOwn({ txRid, opIndex }: OperationRef): Promise<void> {
    const entry = await this.#deps.store.outbox.get(txRid);
    if (entry?.progress.state !== 'confirmed' || entry.progress.txRid !== txRid) return;
    try {
      const chain = await this.#deps.chains.open(entry.chainRid);
      await this.#adopt(chain, { transaction: decodeTransaction(entry.bytes), index: opIndex });
    } catch (error) {
      if (!(error instanceof LatchkeyError)) throw error;
    }
  }

  async #adopt(chain: Chain, { transaction, index: opIndex }: Link): Promise<void> {
    const { store, host, announce } = this.#deps;
    const txRid = transactionRid(transaction, chain.facts.hashVersion);
    if (await this.#find({ txRid, opIndex })) return;
    const tokens = tokensOf(chain);
    const passage = tokens.crosschain?.passagesIn(transaction).get(opIndex);
    const asset = passage && (await tokens.asset(passage.assetId));
    if (!passage || !asset) return;
    const [block, entry] = await Promise.all([chain.client.transactionInfo(txRid), store.outbox.get(txRid)]);
    const isOwn = entry !== undefined && !entry.handedBack;
    await store.crossings.add({
      txRid,
      opIndex,
      chainRid: chain.rid,
      genesis: chain.genesis,
      bytes: encodeTransaction(transaction),
      passage,
      asset: await vetter(tokens.catalogue)(asset),
      startedAt: block?.timestamp ?? host.clock.now(),
      intent: isOwn ? 'deliver' : 'watch',
      progress: isOwn
        ? { state: 'moving', waitsFor: 'anchoring', reached: 0 }
        : { state: 'left to another', reached: 0 },
    });
    announce('crossings');
  }

  async #wakeAround(rid: ChainRid): Promise<void> {
    for (const crossing of (await this.#deps.store.crossings.list()).filter(isOpen)) {
      if ([crossing.chainRid, ...crossing.passage.hops].includes(rid)) this.poller.wake(keyOf(crossing));
    }
  }

  async #walk(ref: OperationRef, signal: AbortSignal): Promise<number | null> {
    const { store, chains, announce } = this.#deps;
    if (!(await this.#find(ref))) await this.#adoptOwn(ref);
    const crossing = await this.#find(ref);
    if (!crossing || !isOpen(crossing) || !(await chains.isOn(crossing.chainRid))) return null;
    const progress = await new Journey(this.#deps, crossing, this.#insisted.delete(keyOf(ref))).walk();
    // Requests that were cut off say nothing about the transfer.
    if (signal.aborted) return null;
    if (!isDeepStrictEqual(progress, crossing.progress)) {
      await store.crossings.setProgress(crossing, progress);
      announce('crossings');
    }
    return PAUSES_MS[progress.state];
  }

  async #find(ref: OperationRef): Promise<CrossingRecord | undefined> {
    return (await this.#deps.store.crossings.list()).find((each) => keyOf(each) === keyOf(ref));
  }

  async #demand(ref: OperationRef): Promise<CrossingRecord> {
    const crossing = await this.#find(ref);
    if (crossing) return crossing;
    throw new CrossingError('The wallet has no record of that transfer. Refresh, and try again.');
  }
}
