import type { Clock } from './clock.ts';

const INTERVAL_MS = 1000;

/** Passes each key on at once, and then at most once a second. The last call for a key is never dropped. */
export function throttle<Key>(emit: (key: Key) => void, clock: Clock): (...keys: Key[]) => void {
  const cooling = new Set<Key>();
  const due = new Set<Key>();

  async function flush(key: Key) {
    cooling.add(key);
    while (due.delete(key)) {
      emit(key);
      await clock.sleep(INTERVAL_MS);
    }
    cooling.delete(key);
  }

  return (...keys) => {
    for (const key of keys) {
      due.add(key);
      if (!cooling.has(key)) void flush(key);
    }
  };
}
