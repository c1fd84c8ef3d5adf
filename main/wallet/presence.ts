import type { Clock } from '../async/clock.ts';

const IDLE_AFTER_MS = 5 * 60_000;
const SLOWER_WHILE_AWAY = 6;

/**
 * Whether anyone is looking: the window is in view, the wallet is unlocked, and it was used a moment ago.
 * It is the clock of the loops that only keep the screens fresh, and their pauses are longer while nobody is.
 */
export class Presence implements Clock {
  readonly #clock: Clock;
  readonly #isLocked: () => boolean;
  #touchedAt: number;
  #isHidden = false;
  #return = new AbortController();

  constructor(clock: Clock, isLocked: () => boolean) {
    this.#clock = clock;
    this.#isLocked = isLocked;
    this.#touchedAt = clock.now();
  }

  touch(): void {
    this.#touchedAt = this.now();
    if (this.#isAway) return;
    this.#return.abort();
    this.#return = new AbortController();
  }

  setHidden(isHidden: boolean): void {
    this.#isHidden = isHidden;
    if (!isHidden) this.touch();
  }

  /** What an interval comes to just now. */
  stretch(milliseconds: number): number {
    return this.#isAway ? milliseconds * SLOWER_WHILE_AWAY : milliseconds;
  }

  now(): number {
    return this.#clock.now();
  }

  /** What is added for being away ends with the user's return. */
  async sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
    await this.#clock.sleep(milliseconds, signal);
    const added = this.stretch(milliseconds) - milliseconds;
    if (added === 0) return;
    const ends = AbortSignal.any([this.#return.signal, signal ?? []].flat());
    await this.#clock.sleep(added, ends).catch(() => undefined);
  }

  get #isAway(): boolean {
    return this.#isHidden || this.#isLocked() || this.now() - this.#touchedAt >= IDLE_AFTER_MS;
  }
}
