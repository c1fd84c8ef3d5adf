import { MANAGE, TRANSFER } from '../../shared/descriptors.ts';
import { visible } from '../../shared/text.ts';
import { useDeveloperMode } from '../api/wallet.ts';

const NAMES = new Map([
  [TRANSFER, 'Move tokens'],
  [MANAGE, 'Manage the account'],
]);

/** A flag in the user's words. A developer gets the protocol's beside them. */
export function FlagLabel({ flag }: { flag: string }) {
  const isDeveloper = useDeveloperMode();
  return (
    <span>
      {NAMES.get(flag) ?? `“${visible(flag)}”`}{' '}
      {!NAMES.has(flag) && <span className="small">the app’s own right</span>}
      {NAMES.has(flag) && isDeveloper && <span className="small">flag {flag}</span>}
    </span>
  );
}
