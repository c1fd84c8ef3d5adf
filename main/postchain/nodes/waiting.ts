import type { Clock } from '../../async/clock.ts';
import { unlessAborted } from '../../async/unless-aborted.ts';
import { RequestCancelledError } from '../errors.ts';

export async function pause(clock: Clock, milliseconds: number, signal?: AbortSignal): Promise<void> {
  await unlessCancelled(clock.sleep(milliseconds, signal), signal);
}

export function unlessCancelled<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return signal ? unlessAborted(work, signal, () => new RequestCancelledError(signal)) : work;
}

/** Lets a fixed number of tasks run at once, in the order in which they came. */
export class Semaphore {
  readonly #waiting = new Set<() => void>();
  #free: number;

  constructor(size: number) {
    this.#free = size;
  }

  async run<T>(task: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    const turn = this.#acquire();
    try {
      await unlessCancelled(turn, signal);
      return await task();
    } finally {
      void turn.then(() => this.#release());
    }
  }

  async #acquire(): Promise<void> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((resolve) => this.#waiting.add(resolve));
  }

  #release(): void {
    const [next] = this.#waiting;
    if (next) this.#waiting.delete(next);
    else this.#free++;
    next?.();
  }
}
