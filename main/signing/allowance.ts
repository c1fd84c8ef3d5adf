import { LatchkeyError } from '../../shared/errors.ts';
import type { AccountId } from '../../shared/ids.ts';
import type { Warning } from '../../shared/review.ts';
import { type Chain, tokensOf } from '../chain.ts';
import { QueryFailedError } from '../postchain/errors.ts';
import type { Operation } from '../postchain/transaction.ts';
import { accountsAuthenticatedBy } from '../tokens/authorisations.ts';
import { isSupported } from '../tokens/library.ts';

const WAITS_FOR_POINTS: Warning = {
  code: 'waits-for-points',
  severity: 'caution',
  message:
    'The account has used up its rate limit for now. Latchkey holds the transaction, and sends it as soon as the chain allows another.',
};
const SUBSCRIPTION_OVER: Warning = {
  code: 'subscription-over',
  severity: 'danger',
  message:
    "The account's subscription has run out, so the chain refuses all but the few operations that it offers for free. Renew it under Access.",
};

export class TooManyOperationsError extends LatchkeyError {
  override name = 'TooManyOperationsError';

  constructor(needed: number, max: number) {
    super(
      `This takes ${needed} rate-limit points, and an account on this chain never has more than ${max}. Split it into smaller transactions.`,
    );
  }
}

/** What an account's rate limit and subscription mean for these operations. */
export async function allowanceWarnings(operations: Operation[], chain: Chain): Promise<Warning[]> {
  const renews = operations.some(({ name }) => name === 'ft4.renew_subscription');
  const warnings = await forEachAccount(operations, chain, async (account, needed, time) => {
    const { access } = tokensOf(chain);
    const [points, subscription] = await Promise.all([
      access.points(account, time),
      renews ? null : access.subscriptions?.of(account),
    ]);
    if (points && needed > Math.max(points.max, points.available)) {
      throw new TooManyOperationsError(needed, points.max);
    }
    return [
      ...(points && points.available < needed ? [WAITS_FOR_POINTS] : []),
      ...(subscription && subscription.until < time ? [SUBSCRIPTION_OVER] : []),
    ];
  });
  return [...new Set(warnings.flat())];
}

/** Points come back with chain time, so on an idle chain no amount of waiting brings one. */
export async function hasPoints(operations: Operation[], chain: Chain): Promise<boolean> {
  const answers = await forEachAccount(operations, chain, async (account, needed, time) => {
    const points = await tokensOf(chain).access.points(account, time);
    return points === null || points.available >= needed;
  });
  return answers.every(Boolean);
}

/** Each authorisation costs its account one point. */
async function forEachAccount<Answer>(
  operations: Operation[],
  chain: Chain,
  ask: (account: AccountId, points: number, chainTime: number) => Promise<Answer>,
): Promise<Answer[]> {
  const uses = operations.flatMap(accountsAuthenticatedBy);
  if (uses.length === 0 || !isSupported(chain.facts.library)) return [];
  const { timestamp } = await chain.client.lastBlock();
  const answers = [...Map.groupBy(uses, (account) => account)].map(async ([account, { length }]) => {
    try {
      return [await ask(account, length, timestamp)];
    } catch (error) {
      // The account may be one that this very transaction opens.
      if (error instanceof QueryFailedError) return [];
      throw error;
    }
  });
  return (await Promise.all(answers)).flat();
}
