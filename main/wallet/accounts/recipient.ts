import { type Asset, formatBalance, symbolOf } from '../../../shared/assets.ts';
import type { Tokens, Transfer } from '../../tokens/tokens.ts';
import { isHashSized } from './lookup.ts';

const MAX_MEMO_LENGTH = 50;

export const TO_ITSELF = 'That is the account that you are sending from. Choose another recipient.';

/** On what terms an id takes an asset from a sender. */
export interface RecipientTerms {
  isRegistered: boolean;
  /** Null if it takes none. */
  least: bigint | null;
  demandsMemo: boolean;
}

/** `isListed` if the chain has just named the recipient among its accounts. */
export async function termsOf(transfer: Transfer, tokens: Tokens, isListed = false): Promise<RecipientTerms> {
  const { to } = transfer;
  if (isListed || (await tokens.accountExists(to)))
    return { isRegistered: true, least: 1n, demandsMemo: await tokens.demandsMemo(to) };
  const least = isHashSized(to) ? await tokens.minimumForUnregistered(transfer) : null;
  return { isRegistered: false, least, demandsMemo: false };
}

/** Why the chain would refuse this transfer, or take it and strand it. The sender's balance is not looked at. */
export function refusalOf(
  { from, to, amount, memo, source }: Transfer,
  asset: Asset,
  { least, demandsMemo }: RecipientTerms,
): string | null {
  if (to === from && !source) return TO_ITSELF;
  const where = source ? 'that chain' : 'this chain';
  if (least === null) {
    return `No account on ${where} has that id, and ${symbolOf(asset)} cannot be sent to open one. Check the id and the chain, or ask the recipient to open an account first.`;
  }
  if (amount < least) {
    return `No account on ${where} has that id yet, and it takes at least ${formatBalance({ asset, amount: least })} to open one. Check the id, or send more.`;
  }
  if (!memo)
    return demandsMemo
      ? 'This recipient requires a memo with every transfer, as exchanges do. Ask it for yours.'
      : null;
  if (!demandsMemo)
    return 'This recipient has not asked for memos, and the chain refuses one then. Leave the memo out, or keep it as a note.';
  return memo.length > MAX_MEMO_LENGTH ? `A memo may have at most ${MAX_MEMO_LENGTH} characters.` : null;
}
