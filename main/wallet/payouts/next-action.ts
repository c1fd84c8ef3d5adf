import type { Failure } from '../../../shared/errors.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { decodeTransaction } from '../../postchain/transaction.ts';
import { readPayoutTransaction } from '../../review/payout.ts';
import type { OutboxRecord } from '../../store/tables/outbox.ts';

/** One that is posted later than this before its deadline would keep its rows waiting for the proof of its end. */
const MARGIN_MS = 60_000;

const CAUSES = {
  late: 'Its deadline came before its turn did. It was never posted.',
  counter:
    'Its EVM key was used for something else meanwhile, which made this signature void. It was never posted.',
  memo: 'A recipient has begun to require a memo since this was signed. It was never posted.',
  behind: 'The node has yet to see the transaction before this one.',
  points: 'Waiting for the account’s rate limit. Its points come back as the chain makes blocks.',
};

export type NextAction = { do: 'post' } | { do: 'wait' | 'withdraw'; cause: Failure };

/** What becomes of a signed transaction whose turn has come. `next` is the size of the one after it. */
export async function nextAction(
  entry: OutboxRecord,
  next: number,
  chain: Chain,
  now: number,
): Promise<NextAction> {
  const because = (action: 'wait' | 'withdraw', name: keyof typeof CAUSES) => ({
    do: action,
    cause: { name, message: CAUSES[name] },
  });
  const tokens = tokensOf(chain);
  const { timestamp } = await chain.client.lastBlock();
  const time = Math.max(now, timestamp);
  if (time > (entry.review.deadline ?? Infinity) - MARGIN_MS) return because('withdraw', 'late');

  for (const { account, descriptor, counter } of entry.counters) {
    const present = await tokens.counter(account, descriptor);
    if (present === null || present > counter) return because('withdraw', 'counter');
    if (present < counter) return because('wait', 'behind');
  }

  // Points come back with chain time, and on an idle chain only this transaction's block moves that on.
  // So it waits until that block will bring the points of the next, or one for whatever the user does next.
  const { payments } = readPayoutTransaction(decodeTransaction(entry.bytes));
  const [accountId] = entry.accounts;
  const points = accountId && (await tokens.access.points(accountId, timestamp));
  if (points) {
    const saved = (await tokens.access.points(accountId, time))?.available ?? 0;
    if (
      points.available < payments.length ||
      saved < Math.min(payments.length + Math.max(next, 1), points.max)
    )
      return because('wait', 'points');
  }

  const bare = new Set(payments.filter(({ memo }) => memo === null).map(({ to }) => to));
  const demands = await mapConcurrently([...bare], (to) => tokens.demandsMemo(to));
  return demands.includes(true) ? because('withdraw', 'memo') : { do: 'post' };
}
