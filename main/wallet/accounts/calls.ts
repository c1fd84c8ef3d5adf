import { type Balance, isLookAlike, isWellKnown, tally } from '../../../shared/assets.ts';
import type { AccountView } from '../../../shared/contract/accounts.ts';
import { sameAccount } from '../../../shared/contract/call.ts';
import type { ChainView } from '../../../shared/contract/networks.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { AssetId, SignerId } from '../../../shared/ids.ts';
import { firstFreeName, isAutomaticName } from '../../../shared/names.ts';
import { tokensOf } from '../../chain.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import type { Store } from '../../store/store.ts';
import type { AccountRecord } from '../../store/tables/accounts.ts';
import type { Announce, Calls } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import { askBridge, askFaucet, listShops } from '../chains/sandbox.ts';
import type { Host } from '../host.ts';
import type { KeyStore } from '../key-store/key-store.ts';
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
      const [accounts, views, held, choices] = await Promise.all([
        store.accounts.list(),
        chains.views(),
        keyStore.held(),
        store.hiddenAssets.list(),
      ]);
      const isHidden = new Map(choices.map(({ chainRid, assetId, hidden }) => [chainRid + assetId, hidden]));
      const byChain = Map.groupBy(accounts, ({ chainRid }) => chainRid);
      return views.flatMap((chain) =>
        (byChain.get(chain.rid) ?? []).map((account) =>
          viewOf(account, chain, held, (id) => isHidden.get(chain.rid + id)),
        ),
      );
    },

    'accounts.refresh': () => sync.refreshAll(),

    async 'accounts.watch'({ chainRid, who, name }) {
      const chain = await chains.open(chainRid);
      const known = (await accountsOn(store, chain)).map(({ accountId }) => accountId);
      const ids = await findExisting(who, tokensOf(chain), await keyStore.held(), known);
      const added: { name: string }[] = [];
      for (const accountId of ids) {
        const wanted = ids.length === 1 ? name : firstFreeName(name, added);
        const given = await store.accounts.add({ chainRid, accountId, name: wanted, watched: true });
        if (given !== null) added.push({ name: given });
      }
      if (added.length === 0) throw new AccountError('That account is in this wallet already.');
      await sync.refresh(chainRid);
      announce('accounts');
      return added.map(({ name }) => name);
    },

    async 'accounts.isClaim'({ account }) {
      const [keys, chain] = await Promise.all([keyStore.held(), chains.open(account.chainRid)]);
      return !(await isOpenedBy([...keys], account.accountId, tokensOf(chain)).catch(ignoreNodeError));
    },

    async 'accounts.rename'({ account, name }) {
      await store.accounts.rename(account.accountId, name);
      announce('accounts', 'activity', 'payments', 'assets', 'crossChain');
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

    'accounts.practiceShop': async ({ chainRid }) =>
      (await listShops(deps)).find(({ rid }) => rid === chainRid)?.shop ?? null,

    async 'accounts.practiceBridge'({ chainRid, address }) {
      await askBridge(deps, chainRid, address);
      await sync.refresh(chainRid);
    },
  };
}

/** `isHidden` is undefined for an asset that the user has neither hidden nor chosen to show. */
function viewOf(
  {
    accountId: id,
    name,
    formerName,
    signers,
    joint,
    balances,
    locked,
    unsolicited,
    stake,
    readAt,
  }: AccountRecord,
  chain: ChainView,
  held: ReadonlySet<SignerId>,
  isHidden: (asset: AssetId) => boolean | undefined,
): AccountView {
  const isShown = ({ asset }: Balance) => !isHidden(asset.id);
  const isUnsolicited = ({ asset }: Balance) =>
    isHidden(asset.id) === undefined &&
    !isWellKnown(asset) &&
    (unsolicited.includes(asset.id) || isLookAlike(asset));
  return {
    chain,
    id,
    name,
    formerName: formerName === null || formerName === name || isAutomaticName(formerName) ? null : formerName,
    keys: signers.filter((signer) => held.has(signer)),
    joint,
    balances: balances.filter(isShown),
    locked: locked.filter(isShown),
    unsolicited: balances.filter(isUnsolicited).map(({ asset }) => asset.id),
    hidden: tally([...balances, ...locked]).flatMap(({ asset }) => (isHidden(asset.id) ? asset : [])),
    stake,
    freeToStake:
      balances.find(({ asset }) => stake?.kind === 'stake' && asset.id === stake.asset.id)?.amount ?? 0n,
    readAt,
  };
}
