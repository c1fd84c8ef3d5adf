import type { WorkProgress } from '../../../shared/contract/payouts.ts';
import { type Failure, toFailure } from '../../../shared/errors.ts';
import { Poller } from '../../async/poller.ts';
import type { Watcher } from '../../signing/watcher.ts';
import type { Store } from '../../store/store.ts';
import type { Announce } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import { FailureMap } from '../failure-map.ts';
import type { Host } from '../host.ts';
import { nextAction } from './next-action.ts';

const RETRY_MS = { points: 1000, trouble: 5000 };

const AFTER_FAILURE: Failure = {
  name: 'AfterFailure',
  message: 'A transaction before it failed, so it was never posted.',
};

interface Dependencies {
  host: Host;
  store: Store;
  announce: Announce;
  chains: Chains;
  watcher: Watcher;
}

/**
 * Passes each payout's signed transactions to the outbox, one when the one before it is in a block. All
 * that it acts on is stored, and it needs no key, so it goes on after a crash and while the wallet is locked.
 */
export class Payouts {
  /** Of the load, draft or signing that the user waits for. */
  work: WorkProgress | null = null;
  readonly poller: Poller<string>;
  readonly #deps: Dependencies;
  /** What keeps each payout's next transaction from being posted. */
  readonly delays = new FailureMap<string>(() => this.#deps.announce('payouts'));

  constructor(deps: Dependencies) {
    const { host, store, announce, watcher } = deps;
    this.#deps = deps;
    this.poller = new Poller({
      clock: host.clock,
      report: host.report,
      keys: async () => (await store.batches.holders()).map(({ payoutId }) => payoutId),
      step: (id) => this.#step(id),
    });
    const changed = () => {
      announce('payouts');
      this.poller.wakeAll().catch(host.report);
    };
    watcher.on('transaction', changed).on('proposal', changed);
  }

  /** For when a payout's batches have been queued or withdrawn. */
  wake(id: string): void {
    this.#deps.announce('payouts', 'proposals');
    this.poller.wake(id);
  }

  async working<Result>(work: () => Promise<Result>): Promise<Result> {
    this.work = null;
    try {
      return await work();
    } finally {
      this.work = null;
    }
  }

  report(doing: string, done: number, total: number): void {
    this.work = { doing, done, total };
  }

  async #step(id: string): Promise<number | null> {
    const [delay, retry] = await this.#advance(id).then(
      (delay) => [delay, RETRY_MS.points] as const,
      (error) => [toFailure(error), RETRY_MS.trouble] as const,
    );
    this.delays.set(id, delay);
    return delay ? retry : null;
  }

  /** Gives what it waits for, if that is anything but the outbox. */
  async #advance(id: string): Promise<Failure | null> {
    const { store, chains, host, watcher, announce } = this.#deps;
    const turn = await store.batches.turn(id);
    if (!turn || turn.before === 'sending' || turn.before === 'stalled') return null;

    const chain = await chains.open(turn.entry.chainRid);
    const action =
      turn.before === 'failed' || chain.genesis !== turn.entry.genesis
        ? ({ do: 'withdraw', cause: AFTER_FAILURE } as const)
        : await nextAction(turn.entry, turn.next, chain, host.clock.now());
    if (action.do === 'wait') return action.cause;
    if (action.do === 'withdraw') await store.batches.withdraw(id, action.cause, turn.entry.txRid);
    else
      await store.batches.release(turn.entry.txRid).then(() => watcher.outboxPoller.wake(turn.entry.txRid));
    announce('payouts', 'activity', 'proposals');
    return null;
  }
}
