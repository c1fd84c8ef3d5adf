import type { Work } from '../../../shared/contract/payouts.ts';
import { type Failure, toFailure } from '../../../shared/errors.ts';
import { Poller } from '../../signing/poller.ts';
import type { Parts } from '../parts.ts';
import { judge } from './turn.ts';

const RETRY_MS = { points: 1000, trouble: 5000 };

const AFTER_FAILURE: Failure = {
  name: 'AfterFailure',
  message: 'A transaction before it failed, so it was never posted.',
};

type PayoutParts = Pick<Parts, 'host' | 'store' | 'announce' | 'chains' | 'outbox'>;

/**
 * Passes each payout's signed transactions to the outbox, one when the one before it is in a block. All
 * that it acts on is stored, and it needs no key, so it goes on after a crash and while the wallet is locked.
 */
export class Payouts {
  /** Of the load, draft or signing that the user waits for. */
  work: Work | null = null;
  readonly #parts: PayoutParts;
  readonly #pollers = new Map<string, Poller>();
  readonly #delays = new Map<string, Failure>();
  #stopped = false;

  constructor(parts: PayoutParts) {
    this.#parts = parts;
  }

  /** At the start and after a restore, before the outbox resumes; and after an approval. */
  async resume(): Promise<void> {
    const { store, host } = this.#parts;
    await store.batches.releaseRestored();
    for (const id of await store.batches.holders()) {
      if (!this.#pollers.has(id) && !this.#stopped)
        this.#pollers.set(id, new Poller(host.clock, () => this.#step(id)));
    }
    this.wake();
  }

  /** For when an entry of the outbox has changed. */
  wake(): void {
    this.#parts.announce('payouts');
    for (const poller of this.#pollers.values()) void poller.wake();
  }

  delayOf(id: string): Failure | null {
    return this.#delays.get(id) ?? null;
  }

  async working<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } finally {
      this.work = null;
    }
  }

  report(doing: string, done: number, total: number): void {
    this.work = { doing, done, total };
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await Promise.all([...this.#pollers.values()].map((poller) => poller.stop()));
  }

  async #step(id: string): Promise<number | null> {
    const [delay, retry] = await this.#advance(id).then(
      (delay) => [delay, RETRY_MS.points] as const,
      (error) => [toFailure(error), RETRY_MS.trouble] as const,
    );
    if (delay?.message !== this.#delays.get(id)?.message) this.#parts.announce('payouts');
    if (delay) this.#delays.set(id, delay);
    else this.#delays.delete(id);
    return delay ? retry : null;
  }

  /** Gives what it waits for, if that is anything but the outbox. */
  async #advance(id: string): Promise<Failure | null> {
    const { store, chains, host, outbox, announce } = this.#parts;
    const turn = await store.batches.turn(id);
    if (!turn || turn.before === 'sending' || turn.before === 'stalled') return null;

    const chain = await chains.open(turn.entry.chainRid);
    const verdict =
      turn.before === 'failed' || chain.genesis !== turn.entry.genesis
        ? ({ do: 'withdraw', cause: AFTER_FAILURE } as const)
        : await judge(turn.entry, turn.next, chain, host.clock.now());
    if (verdict.do === 'wait') return verdict.cause;
    if (verdict.do === 'withdraw') await store.batches.withdraw(id, verdict.cause, turn.entry.txRid);
    else await store.batches.release(turn.entry.txRid).then(() => outbox.resume());
    announce('payouts', 'activity');
    return null;
  }
}
