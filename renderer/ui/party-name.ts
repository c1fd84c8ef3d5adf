import { shortId } from '../../shared/ids.ts';
import type { Party } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';

/** For a line that has no room for the whole id. */
export function partyName({ id, name }: Party): string {
  return visible(name ?? shortId(id));
}
