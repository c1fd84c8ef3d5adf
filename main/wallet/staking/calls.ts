import type { AccountRef } from '../../../shared/contract/call.ts';
import { STAKING_CHANGED } from '../../../shared/staking.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import { checkStakesSettled } from '../../signing/stake-changes.ts';
import type { Transactions } from '../../signing/transactions.ts';
import type { Store } from '../../store/store.ts';
import {
  addToStake,
  cancelWithdrawal,
  chooseProvider,
  requestWithdrawal,
  type StakeChange,
} from '../../tokens/staking/changes.ts';
import { type Staking, StakingError } from '../../tokens/staking/staking.ts';
import type { Sync } from '../accounts/sync.ts';
import type { Calls } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import { skipWaits } from '../chains/sandbox.ts';
import type { StakingFinder } from '../chains/staking.ts';
import type { Host } from '../host.ts';

interface Dependencies {
  host: Host;
  store: Store;
  chains: Chains;
  stakingFinder: StakingFinder;
  sync: Sync;
  transactions: Transactions;
}

export function stakingCalls(deps: Dependencies): Calls<'staking'> {
  const { store, chains, stakingFinder, sync, transactions } = deps;

  async function stakingOn(chain: Chain): Promise<Staking> {
    const found = await stakingFinder.on(chain);
    if (found === 'changed') throw new StakingError(STAKING_CHANGED);
    if (!found) throw new StakingError('This chain has no staking. CHR is staked on the economy chain.');
    return found;
  }

  const request = (account: AccountRef, change: StakeChange) =>
    transactions.request(account.chainRid, async (chain, context) => {
      const [{ accountId }, tokens, found] = [account, tokensOf(chain), await stakingOn(chain)];
      const staking = chain.byMajority ? found.byMajority() : found;
      await checkStakesSettled(store, chain, [accountId]);
      const [stake, providers, balance, demandsMemo] = await Promise.all([
        staking.stakeOf(accountId),
        staking.providers(),
        staking.asset().then(({ id }) => tokens.balance(accountId, id)),
        tokens.demandsMemo(accountId),
      ]);
      return tokens.planOperations(accountId, change({ stake, providers, balance, demandsMemo }), context);
    });

  return {
    async 'staking.chains'() {
      const answering = (await chains.views()).filter(({ hasBlock, trouble }) => hasBlock && !trouble);
      const found = await mapConcurrently(answering, async ({ rid }) =>
        stakingFinder.on(await chains.open(rid)).catch(ignoreNodeError),
      );
      return answering.filter((_, i) => found[i]);
    },

    async 'staking.show'({ account: { chainRid, accountId } }) {
      const chain = await chains.open(chainRid);
      const staking = await stakingOn(chain);
      const [stake, providers, waits, rate, rewards, lostProvider, demandsMemo] = await Promise.all([
        staking.stakeOf(accountId),
        staking.providers(),
        staking.waits(),
        staking.rate(),
        staking.rewardsOf(accountId),
        staking.lostProviderOf(accountId),
        tokensOf(chain).demandsMemo(accountId),
      ]);
      return { stake, providers, waits, rate, rewards, lostProvider, demandsMemo };
    },

    async 'staking.providers'({ chainRid }) {
      const staking = await stakingOn(await chains.open(chainRid));
      const providers = await mapConcurrently(await staking.providers(), async (provider) => ({
        ...provider,
        staked: await staking.stakedWith(provider.key),
      }));
      return providers.sort(
        (a, b) => Number(!a.name) - Number(!b.name) || a.name.localeCompare(b.name, 'en'),
      );
    },

    'staking.add': ({ account, amount, provider }) => request(account, addToStake(amount, provider)),
    'staking.delegate': ({ account, provider }) => request(account, chooseProvider(provider)),
    'staking.withdraw': ({ account }) => request(account, requestWithdrawal),
    'staking.cancelWithdrawal': ({ account }) => request(account, cancelWithdrawal),

    async 'staking.skipWaits'({ chainRid }) {
      await skipWaits(deps, chainRid);
      await sync.refresh(chainRid);
    },
  };
}
