import type { Ability } from '../../../shared/contract/access.ts';
import { type Descriptor, MANAGE } from '../../../shared/descriptors.ts';
import { visible } from '../../../shared/text.ts';
import { describeFlags } from '../rights.ts';
import type { Handler } from './handlers.ts';

/** How the library marks the handlers that give way to a dapp's. */
const LIBRARY_DEFAULT = '__override__';

/** Whom the library's own dynamic handlers accept, beyond their flags. */
type Resolver = 'main only' | 'itself, or a manager';

const KNOWN = new Map<string, [title: string, resolver?: Resolver]>([
  ['ft4.transfer', ['Send tokens']],
  ['ft4.crosschain.init_transfer', ['Send tokens to another chain']],
  ['ft4.recall_unclaimed_transfer', ['Take back an unclaimed transfer']],
  ['ft4.burn', ['Burn tokens']],
  ['ft4.renew_subscription', ['Pay for the subscription']],
  ['ft4.add_auth_descriptor', ['Give another key access']],
  ['ft4.delete_auth_descriptor', ["End a key's access", 'itself, or a manager']],
  ['ft4.delete_auth_descriptors_for_signer', ['End all access of a signer', 'itself, or a manager']],
  ['ft4.delete_all_auth_descriptors_except_main', ['Sign out everywhere', 'main only']],
  ['ft4.update_main_auth_descriptor', ['Replace the main key', 'main only']],
  ['app', ['Call any other operation of the app']],
]);

/** FT4's own operations come first, in the order above. */
export function abilitiesUnder(handlers: Handler[], descriptor: Descriptor, isMain: boolean): Ability[] {
  const scopeOf = ({ name }: Handler) => name.replace(LIBRARY_DEFAULT, '');
  const scopes = new Set([...KNOWN.keys(), ...handlers.map(scopeOf).sort()]);
  return [...scopes].flatMap((scope) => {
    const own = handlers.find(({ name }) => name === scope);
    const handler = own ?? handlers.find((each) => scopeOf(each) === scope);
    if (!handler) return [];
    const [title = `Call ${visible(scope)}`, resolver] = KNOWN.get(scope) ?? [];
    return {
      scope: visible(scope),
      title,
      ...judge(handler, own ? undefined : resolver, descriptor, isMain),
    };
  });
}

function judge(
  handler: Handler,
  resolver: Resolver | undefined,
  { flags }: Descriptor,
  isMain: boolean,
): Pick<Ability, 'verdict' | 'note'> {
  const missing = handler.flags.filter((flag) => !flags.includes(flag));
  if (missing.length > 0) return { verdict: 'no', note: `it may not ${describeFlags(missing)}` };
  if (!handler.dynamic) return { verdict: 'yes', note: null };
  if (!resolver) return { verdict: 'depends', note: 'the app decides each time' };
  if (resolver === 'main only' ? isMain : flags.includes(MANAGE)) return { verdict: 'yes', note: null };
  return resolver === 'main only'
    ? { verdict: 'no', note: 'only the main key may' }
    : { verdict: 'depends', note: 'only its own' };
}
