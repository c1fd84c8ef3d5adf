import { type AccountId, shortId } from '../../shared/ids.ts';
import { pluralize } from '../../shared/plural.ts';
import type { Warning } from '../../shared/review.ts';
import { DAY_MS } from '../../shared/time.ts';
import type { Facts, WalletFacts } from './facts.ts';
import { lookAlikeFinder } from './look-alike-ids.ts';
import { partyOf } from './words.ts';

/** Ids have no checksum, so these warnings are the only guard against a wrong one. */
export function recipientWarnings(recipient: AccountId, facts: Facts, recallDelay?: number): Warning[] {
  return [...strangerWarnings(recipient, facts), ...unregisteredWarnings(recipient, facts, recallDelay)];
}

/** For a payout, whose recipients are checked together. */
export function withRecipients(wallet: WalletFacts, recipients: AccountId[]): WalletFacts {
  return { ...wallet, findLookAlike: lookAlikeFinder(wallet.familiar, recipients) };
}

export function strangerWarnings(recipient: AccountId, facts: Facts): Warning[] {
  // Before all else, because whoever has staked or paid a fee has paid one of these.
  const system = facts.wallet?.systemAccounts?.get(recipient);
  if (system) {
    const message = `“${system}” belongs to the chain itself, and no key controls it. Tokens that you send there are not staked, and do not come back.`;
    return [{ code: 'system-recipient', severity: 'danger', message }];
  }
  if (!facts.wallet || facts.wallet.familiar.has(recipient)) return [];
  const twin = facts.wallet.findLookAlike(recipient);
  if (twin === undefined) {
    const message = 'You have not paid this account before. Check its whole id with the recipient.';
    return [{ code: 'first-time-recipient', severity: 'caution', message }];
  }
  const known = partyOf(twin, facts).name ?? `${shortId(twin)}, which you have paid before`;
  const message = `This id looks like that of ${known}, but it is a different one. It may be mistyped, or made to deceive. The one that you know is ${twin}.`;
  return [{ code: 'look-alike-recipient', severity: 'danger', message }];
}

function unregisteredWarnings(
  recipient: AccountId,
  facts: Facts,
  recallDelay: number | undefined,
): Warning[] {
  if (facts.isRegistered(recipient) !== false) return [];
  if (facts.wallet?.opening?.has(recipient)) {
    const message =
      'This is the account that you are opening. The tokens wait until you finish that on Home.';
    return [{ code: 'unregistered-recipient', severity: 'caution', message }];
  }
  const days = recallDelay === undefined ? undefined : Math.ceil(recallDelay / DAY_MS);
  const when =
    days === undefined
      ? 'after a waiting time that the chain sets'
      : days === 0
        ? 'from the chain’s next block on'
        : `after ${pluralize(days, 'day')}`;
  const message = `No account has this id yet. The tokens will wait until its owner opens one. If the id is wrong, nobody can. While they are unclaimed, you can take them back from Home ${when}.`;
  return [{ code: 'unregistered-recipient', severity: 'danger', message }];
}
