import { type Clock, since } from '../../postchain/settings.ts';
import { Poller } from '../../signing/poller.ts';

/** Timers stand still while a computer sleeps, so the clock is looked at this often. */
const LONGEST_WAIT_MS = 30_000;

export class IdleLock {
  readonly #clock: Clock;
  readonly #poller: Poller;
  #touchedAt: number;
  #afterMs = Number.POSITIVE_INFINITY;

  constructor(clock: Clock, lock: () => void) {
    this.#clock = clock;
    this.#touchedAt = clock.now();
    this.#poller = new Poller(clock, async () => {
      const left = this.#afterMs - since(this.#touchedAt, clock);
      if (left <= 0) lock();
      return left <= 0 ? LONGEST_WAIT_MS : Math.min(left, LONGEST_WAIT_MS);
    });
  }

  lockAfter(minutes: number): void {
    this.#afterMs = minutes * 60_000;
    this.touch();
    void this.#poller.wake();
  }

  touch(): void {
    this.#touchedAt = this.#clock.now();
  }

  stop(): void {
    void this.#poller.stop();
  }
}
