import { MANAGE, TRANSFER } from '../../shared/descriptors.ts';
import { visible } from '../../shared/text.ts';

const NAMES = new Map([
  [TRANSFER, 'Move tokens'],
  [MANAGE, 'Manage the account'],
]);

/** A flag in the user's words, with the protocol's beside them. */
export function FlagLabel({ flag }: { flag: string }) {
  return (
    <span>
      {NAMES.get(flag) ?? `“${visible(flag)}”`}{' '}
      <span className="small">{NAMES.has(flag) ? `flag ${flag}` : 'the app’s flag'}</span>
    </span>
  );
}
