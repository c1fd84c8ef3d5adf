import * as z from 'zod';
import { LatchkeyError } from '../../../shared/errors.ts';
import { MAX_CHAIN_TEXT_LENGTH } from '../../../shared/text.ts';
import type { ChainClient } from '../../postchain/client.ts';
import type { GtvDict } from '../../postchain/gtv/value.ts';

export class EndlessListError extends LatchkeyError {
  override name = 'EndlessListError';

  constructor(query: string) {
    super(`The node's pages of ${query} lead in a circle. Try again later, or use another node.`);
  }
}

/** Follows the cursor to the end. The chain picks the page size, so a short page is no sign of the end. */
export async function* pages<Item>(
  client: ChainClient,
  query: string,
  args: GtvDict,
  item: z.core.$ZodType<Item>,
  firstSize: number | null = null,
) {
  // The history of an unknown account is null, not an empty page.
  const shape = z
    .object({ data: z.array(item), next_cursor: z.string().max(MAX_CHAIN_TEXT_LENGTH).nullable() })
    .nullable();
  const followed = new Set<string | null>();
  let cursor: string | null = null;
  do {
    if (followed.has(cursor)) throw new EndlessListError(query);
    followed.add(cursor);
    const page: z.output<typeof shape> = await client.query(
      query,
      { ...args, page_size: cursor === null ? firstSize : null, page_cursor: cursor },
      { shape },
    );
    if (page === null) return;
    yield page.data;
    cursor = page.next_cursor;
  } while (cursor !== null);
}

export async function allItems<Item>(
  client: ChainClient,
  query: string,
  args: GtvDict,
  item: z.core.$ZodType<Item>,
) {
  const items: Item[][] = [];
  for await (const page of pages(client, query, args, item)) items.push(page);
  return items.flat();
}
