import { fromHex, toHex } from '../../shared/bytes.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { SignerId, signerKind } from '../../shared/ids.ts';
import { type Chain, tokensIfAny } from '../chain.ts';
import {
  InvalidTransactionError,
  nop,
  type Operation,
  type TransactionBody,
} from '../postchain/transaction.ts';
import type { Store } from '../store/store.ts';
import { descriptorsUsedBy } from '../tokens/authorisations.ts';
import type { Random } from '../vault/sealing.ts';

/**
 * A transaction's id covers its signers, so "any two of three" is several transactions, its _variants_, which differ
 * in nothing else. Each lists the proposer first, and the proposer signs last, and only one. Their `nop` says so:
 * it begins with this mark, then names the proposal, and ends in a salt.
 */
const MARK = toHex(Buffer.from('LK-LAST1'));
const GROUP_BYTES = 16;
const SALT_BYTES = 8;

/** Any 2 of 11, or any 3 of 6. Each variant costs a colleague one more signature for every transaction. */
export const MAX_VARIANTS = 10;

export class VariantError extends LatchkeyError {
  override name = 'VariantError';
}

export function newGroup(random: Random): string {
  return toHex(random(GROUP_BYTES));
}

export function variantNop(group: string, random: Random): Operation {
  return nop(fromHex(MARK + group + toHex(random(SALT_BYTES))));
}

/** What all variants of one proposal's transactions have in common. Null for any other transaction. */
export function groupOf({ operations }: Pick<TransactionBody, 'operations'>): string | null {
  const last = operations.at(-1);
  const [salt] = last?.name === 'nop' ? last.args : [];
  const hex = salt instanceof Uint8Array && salt.length === 32 ? toHex(salt) : '';
  return hex.startsWith(MARK) ? hex.slice(MARK.length, MARK.length + 2 * GROUP_BYTES) : null;
}

export function signersOf({ signers }: Pick<TransactionBody, 'signers'>): SignerId[] {
  return signers.map((signer) => SignerId.parse(signer));
}

/** The proposer, then each choice of enough others, in rising order. Null if there is no choice, or too much. */
export function signerLists(proposer: SignerId, signers: SignerId[], required: number): SignerId[][] | null {
  const others = signers.filter((id) => id !== proposer && signerKind(id) === 'chromia').sort();
  if (!signers.includes(proposer) || required < 2 || required > others.length) return null;
  // There are at least as many choices as there are others, so this also bounds the work.
  if (others.length > MAX_VARIANTS) return null;
  const choose = (from: SignerId[], count: number): SignerId[][] =>
    count === 0
      ? [[]]
      : from.flatMap((id, i) => choose(from.slice(i + 1), count - 1).map((rest) => [id, ...rest]));
  const lists = choose(others, required - 1).map((chosen) => [proposer, ...chosen]);
  return lists.length > MAX_VARIANTS ? null : lists;
}

/**
 * The signers of every variant, worked out from the account's descriptor. No list is taken from the proposer, who
 * could otherwise add keys of their own, and make many payments of one colleague's approval.
 */
export async function variantsOn(chain: Chain, body: TransactionBody): Promise<SignerId[][]> {
  const [use, ...more] = body.operations.flatMap(descriptorsUsedBy);
  const [proposer, ...colleagues] = signersOf(body);
  if (!use || !proposer || more.some(({ descriptor }) => descriptor !== use.descriptor)) {
    throw new InvalidTransactionError('It is for any of several signers, but not for one account’s keys.');
  }
  const descriptor = (await tokensIfAny(chain)?.descriptors(use.account))?.find(
    ({ id }) => id === use.descriptor,
  );
  if (!descriptor) throw new VariantError('Its account does not have the keys that it was proposed for.');
  const lists = signerLists(proposer, descriptor.signers, descriptor.required);
  if (lists?.some((list) => list.slice(1).join() === colleagues.join())) return lists;
  throw new InvalidTransactionError('Its signers are not a choice of just enough of its account’s keys.');
}

/**
 * Records which variant the proposer signs, and refuses any other. Only the database that made the proposal may
 * choose, and no backup has that right, since it cannot know what was signed after it was made.
 */
export async function recordChoice(store: Store, body: TransactionBody): Promise<void> {
  const group = groupOf(body);
  const answer = group === null ? 'recorded' : await store.choices.make(group, signersOf(body));
  if (answer === 'recorded') return;
  throw new VariantError(
    answer === 'taken'
      ? 'You have signed this proposal with other colleagues already. A second signature could pay it twice, so nothing was signed.'
      : 'You proposed this on another computer, or before a restore, and may have signed it there. A second signature could pay it twice, so nothing was signed. Sign it on that computer, or let it expire and propose it again.',
  );
}
