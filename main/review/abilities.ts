import type { Ability } from '../../shared/contract/access.ts';
import { MANAGE } from '../../shared/descriptors.ts';
import type { KeyAbilities } from '../../shared/review.ts';
import { visible, withoutLinks } from '../../shared/text.ts';
import { previewLiteral } from '../postchain/literal/format.ts';
import type { Operation } from '../postchain/transaction.ts';
import type { AuthHandler } from '../tokens/access.ts';
import { descriptorsIn } from '../tokens/authorisations.ts';
import { describeFlags } from '../tokens/rights.ts';
import { holdersInWords } from './descriptors.ts';
import type { Facts, KnownDescriptor } from './facts.ts';
import { findOperation, KNOWN_OPERATIONS } from './known-operations.ts';
import type { ChainProfile, Resolver } from './operation.ts';
import { isPlainName } from './words.ts';

/** The handler of all operations that have none of their own. */
const APP = 'app';
const MAX_LINES = 100;
const MAX_SCOPE_LENGTH = 100;

/** Each operation that the chain guards, and whether this descriptor may authorise it while it is valid. */
export function abilitiesUnder(
  handlers: AuthHandler[],
  descriptor: Pick<KnownDescriptor, 'flags' | 'isMain'>,
  chain: ChainProfile,
): Ability[] {
  const listedFirst = [...KNOWN_OPERATIONS.map(({ name }) => name), APP];
  // An app's own handler comes later, and so takes the place of the library's.
  const ordered = handlers.toSorted((a, b) => Number(b.isLibraryDefault) - Number(a.isLibraryDefault));
  const byScope = new Map(ordered.map((handler) => [handler.scope, handler]));
  return [...new Set([...listedFirst, ...[...byScope.keys()].sort()])].flatMap((scope) => {
    const handler = byScope.get(scope);
    if (!handler) return [];
    const right = findOperation(scope, chain)?.right;
    return {
      scope: visible(scope),
      title: right?.title ?? titleOf(scope),
      ...judge(handler, handler.isLibraryDefault ? right?.resolver : undefined, descriptor),
    };
  });
}

/** What the descriptor may authorise, a line each. */
export function abilityLines(...args: Parameters<typeof abilitiesUnder>): string[] {
  const lines = abilitiesUnder(...args)
    .filter(({ verdict }) => verdict !== 'no')
    .map(({ title, note }) => (note ? `${title} (${note})` : title));
  const more = lines.length - MAX_LINES;
  return more > 0 ? [...lines.slice(0, MAX_LINES), `And ${more} more`] : lines;
}

/** What each key that an operation brings could do, in whichever library's or app's operation it comes. */
export function newKeyAbilities(operation: Operation, facts: Facts, chain: ChainProfile): KeyAbilities[] {
  return descriptorsIn(operation).flatMap((descriptor, i) => {
    const handlers = facts.authHandlers?.();
    const isMain = i === 0 && !operation.name.endsWith('.add_auth_descriptor');
    const isOwner = isMain && descriptor.flags.includes(MANAGE);
    if (isOwner && !handlers) return [];
    return {
      title: `What ${holdersInWords(descriptor, facts)} will be able to do`,
      lines: handlers ? abilityLines(handlers, { ...descriptor, isMain }, chain) : null,
      isFolded: isOwner,
    };
  });
}

function titleOf(scope: string): string {
  if (scope === APP) return 'Call any other operation of the app';
  return `Call ${isPlainName(scope) ? scope : withoutLinks(previewLiteral(scope, MAX_SCOPE_LENGTH))}`;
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
