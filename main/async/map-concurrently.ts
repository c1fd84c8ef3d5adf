import { setImmediate } from 'node:timers/promises';

/** Enough to hide a node's latency, and few enough that it does not take them for a flood. */
const AT_ONCE = 8;
/** How long it goes on without a pause, where no item waits for anything. */
const STRETCH_MS = 5;

/** Maps a long list a few items at a time, and lets main do other work between them. A failure ends it. */
export async function mapConcurrently<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Result | Promise<Result>,
  onProgress?: (done: number) => void,
): Promise<Result[]> {
  const results: Result[] = [];
  // A loop that throws closes a generator, which ends the other loops too.
  const queue = (function* () {
    yield* items.entries();
  })();
  let done = 0;
  let pauseAt = performance.now() + STRETCH_MS;
  let paused: Promise<void> | undefined;
  async function pause() {
    await setImmediate();
    [paused, pauseAt] = [undefined, performance.now() + STRETCH_MS];
  }
  async function lane() {
    for (const [i, item] of queue) {
      while (performance.now() > pauseAt) {
        paused ??= pause();
        await paused;
      }
      results[i] = await work(item);
      onProgress?.(++done);
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, lane));
  return results;
}

/** Asks about each distinct key, all at once. */
export async function answers<Key, Answer>(
  keys: Iterable<Key>,
  ask: (key: Key) => Promise<Answer> | undefined,
) {
  return new Map(await Promise.all([...new Set(keys)].map(async (key) => [key, await ask(key)] as const)));
}
