const CHECK_EVERY_MS = 1000;

export interface Clock {
  now(): number;
  /** Ends early, either way, once the signal aborts. */
  sleep(milliseconds: number, signal?: AbortSignal): Promise<void>;
}

/** A clock that is set back counts as time gone by, or what waits on it would wait until it has caught up. */
export function since(then: number, clock: Clock): number {
  return Math.abs(clock.now() - then);
}

/** Aborts at that time, unless something has before. A timer stands still while the computer sleeps, so this looks at the clock. */
export async function abortAt(
  clock: Clock,
  time: number,
  controller: AbortController,
  reason?: () => Error,
): Promise<void> {
  const { signal } = controller;
  while (!signal.aborted && clock.now() < time) {
    await clock.sleep(Math.min(time - clock.now(), CHECK_EVERY_MS), signal).catch(() => undefined);
  }
  controller.abort(reason?.());
}
