import type { Clock } from './clock.ts';

/** Gives the milliseconds until its next run, or null to run only when woken. It reports its own failures. */
type Step = () => Promise<number | null>;

/** Runs a step again and again, never two at once. It starts when first woken. */
export class Poller {
  readonly #clock: Clock;
  readonly #step: Step;
  #running: Promise<void> = Promise.resolve();
  #queued: Promise<void> | undefined;
  #pause = new AbortController();
  #stopped = false;

  constructor(clock: Clock, step: Step) {
    this.#clock = clock;
    this.#step = step;
  }

  /** Ends when a run that began after this call has ended. */
  wake(): Promise<void> {
    this.#queued ??= this.#running.then(() => {
      this.#queued = undefined;
      this.#running = this.#run();
      return this.#running;
    });
    return this.#queued;
  }

  stop(): Promise<void> {
    this.#stopped = true;
    this.#pause.abort();
    return this.#running;
  }

  async #run(): Promise<void> {
    this.#pause.abort();
    if (this.#stopped) return;
    const delay = await this.#step();
    if (delay === null || this.#stopped) return;
    this.#pause = new AbortController();
    const { signal } = this.#pause;
    const ended = () => (signal.aborted ? undefined : this.wake());
    void this.#clock.sleep(delay, signal).then(ended, ended);
  }
}

/** A poller for each key, so that a step which hangs holds up no other. */
export class Pollers<Key> {
  readonly #clock: Clock;
  readonly #step: (key: Key) => ReturnType<Step>;
  readonly #pollers = new Map<Key, Poller>();
  #stopped = false;

  constructor(clock: Clock, step: (key: Key) => ReturnType<Step>) {
    this.#clock = clock;
    this.#step = step;
  }

  async wake(key: Key): Promise<void> {
    if (this.#stopped) return;
    const poller = this.#pollers.get(key) ?? new Poller(this.#clock, () => this.#step(key));
    this.#pollers.set(key, poller);
    await poller.wake();
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await Promise.all([...this.#pollers.values()].map((poller) => poller.stop()));
  }
}
