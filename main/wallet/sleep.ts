import type { Clock } from '../postchain/settings.ts';

const LOOK_EVERY_MS = 1000;

/** Ends at that time or at the signal. A timer stands still while the computer sleeps, so this looks at the clock. */
export async function sleepUntil(clock: Clock, time: number, signal: AbortSignal): Promise<void> {
  while (!signal.aborted && clock.now() < time) {
    await clock.sleep(Math.min(time - clock.now(), LOOK_EVERY_MS), signal).catch(() => undefined);
  }
}
