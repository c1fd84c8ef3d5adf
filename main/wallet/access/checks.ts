import { isDeepStrictEqual } from 'node:util';
import { type AccessChange, type AccessTerms, isOver } from '../../../shared/contract/access.ts';
import type { Descriptor } from '../../../shared/descriptors.ts';
import type { AccountId } from '../../../shared/ids.ts';
import type { Store } from '../../store/store.ts';
import type { ChainMoment } from '../../tokens/rules.ts';
import type { Tokens } from '../../tokens/tokens.ts';
import { checkDescriptor, checkMain } from '../../tokens/validation.ts';
import { AccessError, type DescriptorStatus, readDescriptorStatuses } from './descriptor-status.ts';

const NO_MAIN = 'Accounts on this chain have no main key. Add a key, then remove the old one.';
const MAIN_STAYS = 'The main key cannot be removed. Replace it instead.';

/** What a change to an account's access is judged against. */
export interface AccessState {
  tokens: Tokens;
  terms: AccessTerms;
  statuses: DescriptorStatus[];
  /** An idle chain's time is old, but the block that adds a key brings it up to the clock. */
  start: ChainMoment;
}

export function startAt(moment: ChainMoment, now: number): ChainMoment {
  return { ...moment, time: Math.max(moment.time, now) };
}

export async function readAccessState(
  tokens: Tokens,
  account: AccountId,
  moment: ChainMoment,
  now: number,
): Promise<AccessState> {
  const [terms, statuses] = await Promise.all([
    tokens.access.terms(),
    readDescriptorStatuses(tokens, account, moment),
  ]);
  return { tokens, terms, statuses, start: startAt(moment, now) };
}

/** The chain deletes those that are over before it counts. */
export function isFull({ terms, statuses }: AccessState): boolean {
  return (
    statuses.filter((each) => !isOver(each)).length >= (terms.maxDescriptors ?? Number.POSITIVE_INFINITY)
  );
}

/** Refuses what the chain would refuse, and what would do nothing. */
export async function checkChange(change: AccessChange, accessState: AccessState): Promise<void> {
  const { tokens, terms, statuses, start } = accessState;
  switch (change.kind) {
    case 'add':
      checkDescriptor(change.descriptor, terms, start);
      checkNew(change.descriptor, statuses);
      if (!isFull(accessState)) return;
      throw new AccessError(
        `This account already has the ${terms.maxDescriptors} keys that its chain allows. Remove a key first.`,
      );

    case 'replaceMain':
      if (!tokens.access.main) throw new AccessError(NO_MAIN);
      checkMain(change.descriptor, await tokens.access.main.mandatoryFlags());
      checkDescriptor(change.descriptor, terms, start);
      return checkNew(change.descriptor, statuses);

    case 'remove':
      return checkRemoval(statuses.filter(({ id }) => id === change.id));

    case 'removeSigner':
      return checkRemoval(statuses.filter(({ signers }) => signers.includes(change.signer)));

    case 'removeOthers':
      if (statuses.length > 1) return;
      throw new AccessError('No other key has access to this account, so there is nothing to remove.');
  }
}

/** A login key is erased when its login ends. Whatever else rested on it would be lost then. */
export async function checkNoLoginKey({ signers }: Descriptor, store: Store): Promise<void> {
  const login = (await store.keys.list()).find(
    ({ id, origin }) => origin.kind === 'login' && signers.includes(id),
  );
  if (login)
    throw new AccessError(
      'A login key is erased at its logout, so it cannot serve for this. Choose another key.',
    );
}

function checkNew(descriptor: Descriptor, statuses: DescriptorStatus[]): void {
  const termsOf = ({ kind, signers, required, flags, rules }: Descriptor) => [
    kind,
    signers,
    required,
    flags,
    rules,
  ];
  if (statuses.some((each) => !isOver(each) && isDeepStrictEqual(termsOf(each), termsOf(descriptor)))) {
    throw new AccessError('The account already has that key with those rights and limits.');
  }
}

function checkRemoval(removed: DescriptorStatus[]): void {
  if (removed.length === 0) throw new AccessError('That key has no access to this account any more.');
  if (removed.some(({ isMain }) => isMain)) throw new AccessError(MAIN_STAYS);
}
