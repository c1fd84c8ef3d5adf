import { type AccountId, shortId } from '../../shared/ids.ts';
import type { Warning } from '../../shared/review.ts';
import type { Facts } from './facts.ts';
import { partyOf } from './words.ts';

/** People compare an id's ends, so those are what an impostor matches. */
const SAME_END_DIGITS = 6;
/** Two real ids differ in about 60 of their 64 digits. Far fewer is a slip of the hand. */
const SLIPPED_DIGITS = 8;

/** Ids have no checksum, so these warnings are the only guard against a wrong one. */
export function recipientWarnings(recipient: AccountId, facts: Facts): Warning[] {
  return [...strangerWarnings(recipient, facts), ...unregisteredWarnings(recipient, facts)];
}

function strangerWarnings(recipient: AccountId, facts: Facts): Warning[] {
  if (!facts.wallet || facts.wallet.familiar.has(recipient)) return [];
  const twin = [...facts.wallet.familiar].find((id) => looksAlike(id, recipient));
  if (twin === undefined) {
    const message = 'You have not paid this account before. Check its whole id with the recipient.';
    return [{ code: 'first-time-recipient', severity: 'caution', message }];
  }
  const known = partyOf(twin, facts).name ?? `${shortId(twin)}, which you have paid before`;
  const message = `This id looks like that of ${known}, but it is a different one. It may be mistyped, or made to deceive. The one that you know is ${twin}.`;
  return [{ code: 'look-alike-recipient', severity: 'danger', message }];
}

function unregisteredWarnings(recipient: AccountId, facts: Facts): Warning[] {
  if (facts.isRegistered(recipient) !== false) return [];
  const message =
    'No account has this id yet. The tokens will wait until its owner opens one. If the id is wrong, nobody can, and they can be recalled only after a waiting time that the chain sets.';
  return [{ code: 'unregistered-recipient', severity: 'danger', message }];
}

function looksAlike(a: string, b: string): boolean {
  const digits = [...a];
  const differing = digits.filter((digit, i) => digit !== b[i]).length;
  const sameAtStart = digits.findIndex((digit, i) => digit !== b[i]);
  const sameAtEnd = digits.reverse().findIndex((digit, i) => digit !== b.at(-1 - i));
  return differing <= SLIPPED_DIGITS || sameAtStart + sameAtEnd >= SAME_END_DIGITS;
}
