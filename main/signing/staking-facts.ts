import { mapConcurrently } from '../async/map-concurrently.ts';
import type { TransactionBody } from '../postchain/transaction.ts';
import type { StakingFacts } from '../review/facts.ts';
import { authorisedAccount } from '../tokens/ft4/operations.ts';
import type { Staking } from '../tokens/staking/staking.ts';

/** The chain's terms, and the stake of each account that the transaction acts for. */
export async function stakingFacts({ operations }: TransactionBody, staking: Staking): Promise<StakingFacts> {
  const accounts = [...new Set(operations.flatMap((operation) => authorisedAccount(operation) ?? []))];
  const [asset, waits, providers, stakes] = await Promise.all([
    staking.asset(),
    staking.waits(),
    staking.providers(),
    mapConcurrently(accounts, async (account) => [account, await staking.stakeOf(account)] as const),
  ]);
  return { assetId: asset.id, waits, providers, stakes: new Map(stakes) };
}
