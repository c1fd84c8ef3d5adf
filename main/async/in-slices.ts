import { setImmediate } from 'node:timers/promises';

/** A few milliseconds' work, where the items are rows of a sheet. */
const SLICE_SIZE = 1000;

export function slicesOf<Item>(items: readonly Item[], size = SLICE_SIZE): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );
}

/** Works through a long list a slice at a time, and lets main do other work between them. Joins the results. */
export async function inSlices<Item, Result>(
  items: readonly Item[],
  work: (slice: Item[]) => Result[],
): Promise<Result[]> {
  const results: Result[] = [];
  for (const slice of slicesOf(items)) {
    for (const result of work(slice)) results.push(result);
    if (items.length > SLICE_SIZE) await setImmediate();
  }
  return results;
}

/** The same for a loop, which awaits it at each index. */
export function pauseAt(index: number): Promise<void> | undefined {
  return (index + 1) % SLICE_SIZE === 0 ? setImmediate() : undefined;
}
