import { sameAccount } from '../../../shared/contract/call.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { tokensOf } from '../../chain.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import type { Store } from '../../store/store.ts';
import type { Announce, Calls } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import { askBridge, askFaucet } from '../chains/sandbox.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import { firstFreeName } from '../key-store/names.ts';
import { findExisting, isOpenedBy } from './lookup.ts';
import { accountsOn } from './reading.ts';
import type { Sync } from './sync.ts';

export class AccountError extends LatchkeyError {
  override name = 'AccountError';
}

interface Dependencies {
  host: Host;
  store: Store;
  announce: Announce;
  keyStore: KeyStore;
  chains: Chains;
  sync: Sync;
}

export function accountCalls(deps: Dependencies): Calls<'accounts'> {
  const { store, keyStore, chains, sync, announce } = deps;

  return {
    async 'accounts.list'() {
      const [accounts, views, held, hidden] = await Promise.all([
        store.accounts.list(),
        chains.views(),
        keyStore.held(),
        store.hiddenAssets.list(),
      ]);
      return views.flatMap((chain) =>
        accounts
          .filter(({ chainRid }) => chainRid === chain.rid)
          .map(({ accountId: id, name, signers, joint, balances: all, stake, readAt }) => {
            const balances = all.filter(
              ({ asset }) => !hidden.some((each) => each.chainRid === chain.rid && each.assetId === asset.id),
            );
            return {
              chain,
              id,
              name,
              keys: signers.filter((signer) => held.has(signer)),
              joint,
              balances,
              stake,
              freeToStake:
                all.find(({ asset }) => stake?.kind === 'stake' && asset.id === stake.asset.id)?.amount ?? 0n,
              readAt,
            };
          }),
      );
    },

    'accounts.refresh': () => sync.refreshAll(),

    async 'accounts.watch'({ chainRid, who, name }) {
      const chain = await chains.open(chainRid);
      const known = (await accountsOn(store, chain)).map(({ accountId }) => accountId);
      const ids = await findExisting(who, tokensOf(chain), await keyStore.held(), known);
      const added: { name: string }[] = [];
      for (const accountId of ids) {
        const own = { name: ids.length === 1 ? name : firstFreeName(name, added) };
        if (await store.accounts.add({ chainRid, accountId, ...own, watched: true })) added.push(own);
      }
      if (added.length === 0) throw new AccountError('That account is in this wallet already.');
      await sync.refresh(chainRid);
      announce('accounts');
    },

    async 'accounts.isClaim'({ account }) {
      const [keys, chain] = await Promise.all([keyStore.held(), chains.open(account.chainRid)]);
      return !(await isOpenedBy([...keys], account.accountId, tokensOf(chain)).catch(ignoreNodeError));
    },

    async 'accounts.rename'({ account, name }) {
      await store.accounts.rename(account, name);
      announce('accounts', 'activity');
    },

    async 'accounts.forget'({ account }) {
      const held = await keyStore.held();
      if (
        (await store.accounts.list()).find(sameAccount(account))?.signers.some((signer) => held.has(signer))
      ) {
        throw new AccountError('This wallet holds a key of that account, so it stays. Remove the key first.');
      }
      await store.accounts.remove(account);
      announce('accounts', 'activity');
    },

    async 'accounts.faucet'({ account }) {
      await askFaucet(deps, account);
      await sync.refresh(account.chainRid);
    },

    async 'accounts.practiceBridge'({ chainRid, address }) {
      await askBridge(deps, chainRid, address);
      await sync.refresh(chainRid);
    },
  };
}
