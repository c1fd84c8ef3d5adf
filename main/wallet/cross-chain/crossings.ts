import { isDeepStrictEqual } from 'node:util';
import type { OperationRef } from '../../../shared/contract/activity.ts';
import type { CrossingStage } from '../../../shared/contract/crossings.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { AccountId } from '../../../shared/ids.ts';
import { Poller } from '../../async/poller.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { decodeTransaction, encodeTransaction, transactionRid } from '../../postchain/transaction.ts';
import type { CrossingRecord } from '../../store/tables/crossings.ts';
import type { OutboxRecord } from '../../store/tables/outbox.ts';
import { vetter } from '../../tokens/catalogue.ts';
import type { Link } from '../../tokens/crosschain.ts';
import { isSupported } from '../../tokens/library.ts';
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
const isOpen = ({ progress }: CrossingRecord) => PAUSES_MS[progress.state] !== null;

/** Sees every transfer to another chain to its end, whoever began it. Each has a loop of its own. */
export class Crossings {
  readonly #parts: StepParts;
  readonly #pollers = new Map<string, Poller>();
  readonly #insisted = new Set<string>();
  readonly #chores = new Set<Promise<void>>();
  #stopped = false;

  constructor(parts: CrossingParts) {
    this.#parts = { ...parts, reposts: new Map() };
  }

  /** Finds what these accounts have begun on a chain, and takes up all that is open and touches the chain. */
  async discover(chain: Chain, accounts: AccountId[]): Promise<void> {
    const { crosschain } = tokensOf(chain);
    for (const account of accounts) {
      for (const start of (await crosschain?.pendingOf(account)) ?? []) await this.#adopt(chain, start);
    }
    await this.#wakeAround(chain);
  }

  /** For an entry of the outbox that has come to rest: it may have begun a transfer, or be a step of one. */
  notice({ chainRid, bytes, progress, txRid }: OutboxRecord): void {
    if (this.#stopped || (progress.state !== 'confirmed' && progress.state !== 'rejected')) return;
    const look = async () => {
      const chain = await this.#parts.chains.open(chainRid);
      if (progress.state === 'confirmed' && progress.txRid === txRid && isSupported(chain.facts.library)) {
        const transaction = decodeTransaction(bytes);
        const begun = tokensOf(chain).crosschain?.passagesIn(transaction).keys() ?? [];
        for (const index of begun) await this.#adopt(chain, { transaction, index });
      }
      await this.#wakeAround(chain);
    };
    // What a silent node keeps from this look, `discover` finds.
    const chore = look().catch(
      (error) => void (error instanceof LatchkeyError || this.#parts.host.report(error)),
    );
    this.#chores.add(chore);
    void chore.then(() => this.#chores.delete(chore));
  }

  async resume(ref: OperationRef): Promise<void> {
    const crossing = await this.#demand(ref);
    if (crossing.intent === 'watch') await this.#parts.store.crossings.setIntent(crossing, 'deliver');
    this.#insisted.add(keyOf(ref));
    await this.#wake(ref);
  }

  async refund(ref: OperationRef): Promise<void> {
    await this.#wake(ref);
    const crossing = await this.#demand(ref);
    const { progress } = crossing;
    if (progress.state === 'held up') throw new CrossingError(progress.cause.message);
    if (progress.state !== 'overdue' && !(progress.state === 'unclaimed' && progress.canRecall)) {
      throw new CrossingError(
        'A transfer can be taken back only once it is overdue, or has waited its time unclaimed.',
      );
    }
    await this.#parts.store.crossings.setIntent(crossing, 'refund');
    await this.#wake(ref);
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await Promise.all([...this.#chores, ...[...this.#pollers.values()].map((poller) => poller.stop())]);
  }

  async #adopt(chain: Chain, { transaction, index: opIndex }: Link): Promise<void> {
    const { store, host, announce } = this.#parts;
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

  async #wakeAround({ rid }: Chain): Promise<void> {
    for (const crossing of (await this.#parts.store.crossings.list()).filter(isOpen)) {
      if ([crossing.chainRid, ...crossing.passage.hops].includes(rid)) void this.#wake(crossing);
    }
  }

  async #wake(ref: OperationRef): Promise<void> {
    if (this.#stopped) return;
    const { host } = this.#parts;
    const step = () =>
      this.#walk(ref).catch((error) => {
        if (!this.#stopped) host.report(error);
        return PAUSES_MS['held up'];
      });
    const poller = this.#pollers.get(keyOf(ref)) ?? new Poller(host.clock, step);
    this.#pollers.set(keyOf(ref), poller);
    await poller.wake();
  }

  async #walk(ref: OperationRef): Promise<number | null> {
    const { store, chains, announce } = this.#parts;
    const crossing = await this.#find(ref);
    if (!crossing || !isOpen(crossing) || !(await chains.isOn(crossing.chainRid))) return null;
    const progress = await new Journey(this.#parts, crossing, this.#insisted.delete(keyOf(ref))).walk();
    // Requests that were cut off say nothing about the transfer.
    if (this.#stopped) return null;
    if (!isDeepStrictEqual(progress, crossing.progress)) {
      await store.crossings.setProgress(crossing, progress);
      announce('crossings');
    }
    return PAUSES_MS[progress.state];
  }

  async #find(ref: OperationRef): Promise<CrossingRecord | undefined> {
    return (await this.#parts.store.crossings.list()).find((each) => keyOf(each) === keyOf(ref));
  }

  async #demand(ref: OperationRef): Promise<CrossingRecord> {
    const crossing = await this.#find(ref);
    if (crossing) return crossing;
    throw new CrossingError('The wallet has no record of that transfer. Refresh, and try again.');
  }
}
