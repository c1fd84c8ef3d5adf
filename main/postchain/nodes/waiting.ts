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

  /** A task can give up its place before it ends, by calling `leave`. */
  async run<T>(task: (leave: () => void) => Promise<T>, signal?: AbortSignal): Promise<T> {
    const turn = this.#acquire();
    let hasLeft = false;
    const leave = () => {
      if (!hasLeft) void turn.then(() => this.#release());
      hasLeft = true;
    };
    try {
      await unlessCancelled(turn, signal);
      return await task(leave);
    } finally {
      leave();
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
