import type { AccountId } from '../../shared/ids.ts';
import { STAKE } from '../../shared/staking.ts';
import type { Chain } from '../chain.ts';
import type { Store } from '../store/store.ts';
import { authorisedAccount } from '../tokens/ft4/operations.ts';
import { CANCEL_WITHDRAWAL, DELEGATE, WITHDRAW } from '../tokens/staking/operations.ts';
import { StakingError } from '../tokens/staking/staking.ts';
import { lagOf } from './lag.ts';
import type { Drafts } from './order.ts';
import { isUnderWay } from './outbox.ts';

const CHANGES = [DELEGATE, WITHDRAW, CANCEL_WITHDRAWAL];

/** The accounts whose stake the drafts add to or change. */
export function stakersIn(drafts: Drafts): AccountId[] {
  return drafts.flatMap(({ body: { operations } }) =>
    operations.flatMap(
      ({ name }, i) => ([STAKE, ...CHANGES].includes(name) && authorisedAccount(operations[i - 1])) || [],
    ),
  );
}

/** What a change does depends on how the stake stands, so it is not signed on a state that is old or about to pass. */
export async function checkStakesSettled(store: Store, chain: Chain, stakers: AccountId[]): Promise<void> {
  if (stakers.length === 0) return;
  const signed = await store.outbox.holding(chain.rid, CHANGES);
  if (
    signed.some(
      ({ accounts, progress }) => isUnderWay(progress) && accounts.some((id) => stakers.includes(id)),
    )
  ) {
    throw new StakingError('Another change to this stake is still under way. Wait for it in Activity.');
  }
  const lag = await lagOf(store, chain, await chain.client.lastBlock());
  if (lag) throw lag;
}
