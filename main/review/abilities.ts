import type { Ability } from '../../shared/contract/access.ts';
import { MANAGE } from '../../shared/descriptors.ts';
import { visible } from '../../shared/text.ts';
import type { AuthHandler } from '../tokens/access.ts';
import { describeFlags } from '../tokens/rights.ts';
import type { KnownDescriptor } from './facts.ts';
import { findOperation, KNOWN_OPERATIONS } from './known-operations.ts';
import type { ChainProfile, Resolver } from './operation.ts';

/** The handler of all operations that have none of their own. */
const APP = 'app';

/** Each operation that the chain guards, and whether this descriptor may authorise it while it is valid. */
export function abilitiesUnder(
  handlers: AuthHandler[],
  descriptor: Pick<KnownDescriptor, 'flags' | 'isMain'>,
  chain: ChainProfile,
): Ability[] {
  const listedFirst = [...KNOWN_OPERATIONS.map(({ name }) => name), APP];
  return [...new Set([...listedFirst, ...handlers.map(({ scope }) => scope).sort()])].flatMap((scope) => {
    const candidates = handlers.filter((each) => each.scope === scope);
    const handler = candidates.find(({ isLibraryDefault }) => !isLibraryDefault) ?? candidates[0];
    if (!handler) return [];
    const right = findOperation(scope, chain)?.right;
    return {
      scope: visible(scope),
      title:
        right?.title ?? (scope === APP ? 'Call any other operation of the app' : `Call ${visible(scope)}`),
      ...judge(handler, handler.isLibraryDefault ? right?.resolver : undefined, descriptor),
    };
  });
}

function judge(
  handler: AuthHandler,
  resolver: Resolver | undefined,
  { flags, isMain }: Pick<KnownDescriptor, 'flags' | 'isMain'>,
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
