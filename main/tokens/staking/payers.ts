import type { AccountId, ChainRid } from '../../../shared/ids.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { systemAccount } from '../../postchain/system-accounts.ts';

/** The operation in which a chain pays by itself, to many accounts at once. */
export const BEGIN_BLOCK = '__begin_block';
/** Up to this many, it is as quick to ask the chain about each. */
const FEW = 8;

interface Entry {
  id: number;
  delta: bigint;
}

interface Sources<Payment> {
  chainRid: ChainRid;
  /** One request. */
  askPayer(payment: Payment): Promise<AccountId | null>;
  /** All that the account has ever staked, newest first. */
  stakes(): Promise<Entry[]>;
}

/**
 * Who made each of the chain's own payments to an account, by entry id. A reward and a returned stake look alike in
 * a history, and a staker gains a reward a day, too many to ask about. But a stake comes back whole, so a payment
 * that is not the sum of the latest stakes before it is a reward. That is relied on only once the chain has
 * named its reward pool as the payer of one of the two largest.
 */
export async function findPayers<Payment extends Entry>(
  payments: Payment[],
  { chainRid, askPayer, stakes }: Sources<Payment>,
): Promise<Map<number, AccountId | null>> {
  const payers = new Map<number, AccountId | null>();
  const ask = (some: Payment[]) =>
    mapConcurrently(some, async (each) => payers.set(each.id, await askPayer(each)));
  if (payments.length <= FEW) return ask(payments).then(() => payers);

  const pool = systemAccount(chainRid, 'REWARD_POOL');
  const left = payments.toSorted((a, b) => Number(b.delta - a.delta));
  await ask(left.splice(0, 2));
  const staked = [...payers.values()].includes(pool) ? await stakes() : null;
  for (const { id } of left) payers.set(id, pool);
  await ask(left.filter((payment) => !staked || couldBeStake(payment, staked)));
  return payers;
}

function couldBeStake(payment: Entry, stakes: Entry[]): boolean {
  let sum = 0n;
  for (const { id, delta } of stakes) {
    if (id < payment.id) sum += delta;
    if (sum >= payment.delta) break;
  }
  return sum === payment.delta;
}
