import type { KeySearchResult } from '../../shared/contract/keys.ts';
import { visible } from '../../shared/text.ts';
import { pluralize } from '../ui/plural.ts';

export function describeFound({ keys, unreached }: KeySearchResult): string {
  const added = keys === 0 ? 'No new key was found.' : `Added ${pluralize(keys, 'key')}.`;
  if (unreached.length === 0) return added;
  return `${added} ${visible(unreached.join(', '))} could not be asked: scan again under Keys later.`;
}
