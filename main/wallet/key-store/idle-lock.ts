import { type Clock, since } from '../../async/clock.ts';
import { Poller } from '../../async/poller.ts';
import type { Host } from '../host.ts';

/** Timers stand still while a computer sleeps, so the clock is looked at this often. */
const LONGEST_WAIT_MS = 30_000;

export class IdleLock {
  readonly poller: Poller<'idle'>;
  readonly #clock: Clock;
  readonly #lock: () => void;

  #touchedAt: number;
  #afterMs = Number.POSITIVE_INFINITY;

  constructor({ clock, report }: Host, lock: () => void) {
    this.#clock = clock;
    this.#lock = lock;
    this.#touchedAt = clock.now();
    this.poller = new Poller<'idle'>({
      clock,
      report,
      keys: async () => ['idle'],
      step: async () => {
        const left = this.#left;
        if (left <= 0) lock();
        return left <= 0 ? LONGEST_WAIT_MS : Math.min(left, LONGEST_WAIT_MS);
      },
    });
  }

  lockAfter(minutes: number): void {
    this.#afterMs = minutes * 60_000;
    this.restart();
    this.poller.wake('idle');
  }

  /** The first touch after a sleep that the system did not announce can come before the clock is looked at. */
  touch(): void {
    if (this.#left <= 0) this.#lock();
    this.restart();
  }

  restart(): void {
    this.#touchedAt = this.#clock.now();
  }

  get #left(): number {
    return this.#afterMs - since(this.#touchedAt, this.#clock);
  }
}
