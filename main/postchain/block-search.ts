import type { Block, BlockFilter } from './rest/blocks.ts';

/** The most blocks that a node lists at once. */
const PAGE = 100;

/**
 * Finds a block by its height on a node that lists blocks by time alone. `guess` is a time at which it
 * may have been built, and if that is right, one request is enough.
 */
export async function searchByTime(
  list: (filter: BlockFilter) => Promise<Block[]>,
  height: number,
  guess?: number,
): Promise<Block | null> {
  // The block was built between these two times, if at all.
  let [earliest, latest] = [0, Number.MAX_SAFE_INTEGER - 1];
  let time = guess ?? latest;
  while (earliest <= latest) {
    const [newest] = await list({ beforeTime: time + 1, limit: 1 });
    if (newest?.height === height) return newest;
    if (!newest || newest.height < height) earliest = time + 1;
    else if (newest.height - height > PAGE) latest = Math.min(newest.timestamp, time) - 1;
    else {
      const page = await list({ beforeTime: newest.timestamp, limit: newest.height - height });
      return page.find((block) => block.height === height) ?? null;
    }
    time = latest === Number.MAX_SAFE_INTEGER - 1 ? latest : Math.floor((earliest + latest) / 2);
  }
  return null;
}
