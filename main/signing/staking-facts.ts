import { answers } from '../async/map-concurrently.ts';
import type { TransactionBody } from '../postchain/transaction.ts';
import type { StakingFacts } from '../review/facts.ts';
import type { Staking } from '../tokens/staking/staking.ts';
import { accountsOf } from './draft.ts';

/** The chain's terms, and the stake of each account that the transaction acts for. */
export async function stakingFacts(body: TransactionBody, staking: Staking): Promise<StakingFacts> {
  const [asset, waits, providers, stakes] = await Promise.all([
    staking.asset(),
    staking.waits(),
    staking.providers(),
    answers(accountsOf(body), (account) => staking.stakeOf(account)),
  ]);
  return { assetId: asset.id, waits, providers, stakes };
}
