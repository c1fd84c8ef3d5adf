import type { Work } from '../../../shared/contract/payouts.ts';
import { type Failure, toFailure } from '../../../shared/errors.ts';
import { Poller } from '../../async/poller.ts';
import { lookUp } from '../../signing/tracking.ts';
import type { Parts } from '../calls.ts';
import { judge } from './turn.ts';

const RETRY_MS = { points: 1000, trouble: 5000, proposal: 15_000 };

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
    this.#parts.announce('payouts', 'proposals');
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
    // Silence changes nothing about a proposal.
    const isWatching = await this.#watch(id).catch(() => true);
    return delay ? retry : isWatching ? RETRY_MS.proposal : null;
  }

  /** Any co-signer may send a proposal, so its transactions are looked up in their order. Tells if any is left. */
  async #watch(id: string): Promise<boolean> {
    const { store, chains, announce } = this.#parts;
    const entries = await store.batches.watched(id);
    for (const entry of entries) {
      const chain = await chains.open(entry.chainRid);
      if (this.#stopped || chain.genesis !== entry.genesis) return false;
      const found = await lookUp(entry, chain);
      if (found?.live !== false) continue;
      await store.batches.end(entry.txRid, found);
      announce('payouts', 'activity');
      return this.#watch(id);
    }
    return entries.length > 0;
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
    announce('payouts', 'activity', 'proposals');
    return null;
  }
}
