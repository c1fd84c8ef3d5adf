import type { AttentionItem } from '../../../shared/contract/attention.ts';
import { MANAGE, TRANSFER } from '../../../shared/descriptors.ts';
import type { AccountId, SignerId } from '../../../shared/ids.ts';
import { memoize } from '../../async/memoize.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { Store } from '../../store/store.ts';
import type { KeyRecord } from '../../store/tables/keys.ts';
import { ifOffered } from '../../tokens/optional.ts';
import { spanOf } from '../../tokens/rules.ts';
import type { Tokens } from '../../tokens/tokens.ts';
import type { RecallDelay } from '../../tokens/unclaimed.ts';
import { idsOfKeys } from '../accounts/lookup.ts';
import { ledgerOf } from '../accounts/reading.ts';

export type UnclaimedItem = Extract<AttentionItem, { kind: 'unclaimed' }>;

type WaitingDeposit = Extract<AttentionItem, { kind: 'deposit' }>;

const isLogin = ({ origin }: KeyRecord) => origin.kind === 'login';

/** Money for accounts that the wallet's keys could open, and that are not among those `known`. */
export async function findDeposits(
  tokens: Tokens,
  keys: KeyRecord[],
  known: AccountId[],
): Promise<WaitingDeposit[]> {
  const found: WaitingDeposit[] = [];
  for (const [accountId, key] of idsOfKeys(keys, tokens)) {
    if (known.includes(accountId) || !(await tokens.unclaimed?.awaits(accountId))) continue;
    const waiting = await tokens.registrar.deposits?.waitingFor(accountId);
    found.push({ kind: 'deposit', accountId, key, amounts: waiting?.amounts ?? null });
  }
  return found;
}

/** Of what an account has sent after the entry `after`, what may be waiting. Each recipient is asked about once. */
export async function findCandidates(
  store: Store,
  chain: Chain,
  accountId: AccountId,
  after: number,
  delayOf: RecallDelay,
) {
  const ledger = ledgerOf(chain, { accountId });
  const through = (await store.ledgers.get(ledger))?.through ?? after;
  const awaits = memoize(async (to: AccountId) => tokensOf(chain).unclaimed?.awaits(to));
  const candidates: UnclaimedItem[] = [];
  let sent = await store.attention.sent(ledger, after, through);
  for (let last = sent.at(-1); last; last = sent.at(-1)) {
    for (const { counterparty: to, txRid, opIndex, asset, amount, timestamp } of sent) {
      if (to === null || !(await awaits(to))) continue;
      const recallAt = timestamp + (delayOf({ from: accountId, to, assetId: asset.id, amount }) ?? 0);
      candidates.push({ kind: 'unclaimed', accountId, txRid, opIndex, to, asset, amount, recallAt });
    }
    sent = await store.attention.sent(ledger, last.id, through);
  }
  return { candidates, through };
}

export async function stillWaits({ unclaimed }: Tokens, waiting: UnclaimedItem): Promise<boolean> {
  const { accountId: from, to, asset, amount } = waiting;
  return (await unclaimed?.waits({ from, to, assetId: asset.id, amount }, waiting)) ?? false;
}

/** When the account's subscription and its keys end. A login is meant to end, and so is a key with no real rights. */
export async function findExpiries(
  tokens: Tokens,
  accountId: AccountId,
  keys: KeyRecord[],
  logins: SignerId[],
): Promise<AttentionItem[]> {
  const [descriptors, subscription] = await Promise.all([
    ifOffered(tokens.descriptors(accountId), []),
    tokens.access.subscriptions?.of(accountId),
  ]);
  const found = descriptors.flatMap(({ kind, signers, flags, rules }): AttentionItem[] => {
    const { until } = spanOf(rules, 'block_time');
    // Also one whose key is erased.
    if (signers.every((signer) => logins.includes(signer))) return [];
    const own = keys.filter(({ id }) => signers.includes(id));
    // Someone else's single key that may only spend is a dapp's login.
    const lasts = flags.includes(MANAGE) || (kind !== 'single' && flags.includes(TRANSFER));
    const matters = own.length > 0 ? !own.every(isLogin) : lasts;
    return until !== null && matters ? [{ kind: 'key', accountId, signers, until: Number(until) }] : [];
  });
  if (!subscription) return found;
  return [
    { kind: 'subscription', accountId, until: subscription.until, periodMs: subscription.periodMs },
    ...found,
  ];
}
