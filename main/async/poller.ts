import type { BackgroundTask } from './background-tasks.ts';
import type { Clock } from './clock.ts';

const AFTER_FAILURE_MS = 15_000;

interface PollerOptions<Key> {
  clock: Clock;
  /** For a step that throws. It is run again after a pause. */
  report(error: unknown): void;
  /** The keys that have work waiting. */
  keys(): Promise<Key[]>;
  /**
   * Gives the milliseconds until its next run, or null to run only when woken. `repeats` counts the runs
   * since the key was last woken, and `signal` aborts when the key is cancelled or the poller stops.
   */
  step(key: Key, run: { repeats: number; signal: AbortSignal }): Promise<number | null>;
}

interface Loop {
  running: Promise<void>;
  queued?: Promise<void> | undefined;
  repeats: number;
  pause: AbortController;
  stop: AbortController;
}

/** Runs a step again and again for each key: never twice at once for one key, and no key holds up another. */
export class Poller<Key> implements BackgroundTask {
  readonly #options: PollerOptions<Key>;
  readonly #loops = new Map<Key, Loop>();
  #state: 'new' | 'started' | 'stopped' = 'new';

  constructor(options: PollerOptions<Key>) {
    this.#options = options;
  }

  async start(): Promise<void> {
    if (this.#state === 'new') this.#state = 'started';
    await this.wakeAll();
  }

  async wakeAll(): Promise<void> {
    if (this.#state === 'started') for (const key of await this.#options.keys()) this.wake(key);
  }

  wake(key: Key): void {
    if (this.#state === 'started') void this.run(key);
  }

  /** Ends when a run that began after this call has ended. Before the start, that run is not repeated. */
  async run(key: Key): Promise<void> {
    if (this.#state === 'stopped') return;
    const loop = this.#loops.get(key) ?? {
      running: Promise.resolve(),
      repeats: 0,
      pause: new AbortController(),
      stop: new AbortController(),
    };
    this.#loops.set(key, loop);
    loop.repeats = 0;
    await this.#enqueue(key, loop);
  }

  /** Ends one key's loop, until it is woken again. */
  async cancel(key: Key): Promise<void> {
    const loop = this.#loops.get(key);
    loop?.stop.abort();
    loop?.pause.abort();
    await loop?.running;
    if (this.#loops.get(key) === loop) this.#loops.delete(key);
  }

  async stop(): Promise<void> {
    this.#state = 'stopped';
    await Promise.all([...this.#loops.keys()].map((key) => this.cancel(key)));
  }

  #enqueue(key: Key, loop: Loop): Promise<void> {
    loop.queued ??= loop.running.then(() => {
      loop.queued = undefined;
      loop.running = this.#runOnce(key, loop);
      return loop.running;
    });
    return loop.queued;
  }

  async #runOnce(key: Key, loop: Loop): Promise<void> {
    const { clock, report, step } = this.#options;
    const { signal } = loop.stop;
    loop.pause.abort();
    if (signal.aborted) return;
    const delay = await step(key, { repeats: loop.repeats++, signal }).catch((error: unknown) => {
      if (!signal.aborted) report(error);
      return AFTER_FAILURE_MS;
    });
    if (signal.aborted || loop.queued) return;
    if (delay === null || this.#state !== 'started') return void this.#loops.delete(key);
    loop.pause = new AbortController();
    const paused = loop.pause.signal;
    const resume = () => (paused.aborted ? undefined : this.#enqueue(key, loop));
    void clock.sleep(delay, paused).then(resume, resume);
  }
}
