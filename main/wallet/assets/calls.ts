import { contradictionOf, formatBalance, symbolOf } from '../../../shared/assets.ts';
import type { AssetView } from '../../../shared/contract/assets.ts';
import type { AssetId, ChainRid } from '../../../shared/ids.ts';
import { type Chain, lifeOf, tokensOf } from '../../chain.ts';
import type { Transactions } from '../../signing/transactions.ts';
import type { Store } from '../../store/store.ts';
import { lookAlikeMarker } from '../../tokens/catalogue.ts';
import { AssetChangedError } from '../../tokens/pinned-assets.ts';
import { planOf } from '../../tokens/plan.ts';
import { accountsOn } from '../accounts/reading.ts';
import type { Announce, Calls } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import type { StakingFinder } from '../chains/staking.ts';
import type { KeyStore } from '../key-store/key-store.ts';
import { AssetError, assetOn, catalogueOf, checkIssuance } from './issuing.ts';

interface Dependencies {
  store: Store;
  announce: Announce;
  keyStore: KeyStore;
  chains: Chains;
  stakingFinder: StakingFinder;
  transactions: Transactions;
}

export function assetCalls({
  store,
  chains,
  stakingFinder,
  keyStore,
  transactions,
  announce,
}: Dependencies): Calls<'assets'> {
  /** What the wallet's keys may do as the chain's operator. */
  async function issuerOn(chain: Chain) {
    const [issuer, held] = await Promise.all([catalogueOf(chain).issuer(), keyStore.held()]);
    return issuer.signers.every((signer) => held.has(signer)) ? issuer : { ...issuer, can: [] };
  }

  return {
    async 'assets.list'({ chainRid }) {
      const chain = await chains.open(chainRid);
      const [all, { can, namesOnly }, hidden] = await Promise.all([
        catalogueOf(chain).all(),
        issuerOn(chain),
        store.hiddenAssets.list(),
      ]);
      const bySymbol = Map.groupBy(all, ({ symbol }) => symbol);
      const markLookAlike = lookAlikeMarker({
        firstWithSymbol: async (symbol) => bySymbol.get(symbol)?.[0]?.id ?? null,
      });
      const hiddenHere = new Set(
        hidden.filter((each) => each.hidden && each.chainRid === chainRid).map(({ assetId }) => assetId),
      );
      const assets = all.map(async (asset) => ({
        ...(await markLookAlike(asset)),
        hidden: hiddenHere.has(asset.id),
      }));
      return { assets: await Promise.all(assets), can, namesOnly };
    },

    async 'assets.show'({ chainRid, assetId }) {
      const chain = await chains.open(chainRid);
      const [tokens, catalogue, views] = [tokensOf(chain), catalogueOf(chain), await chains.views()];
      const { asset, told } = await assetAndChange(chain, assetId);
      const partyOf = (id: ChainRid) => ({ id, name: views.find(({ rid }) => rid === id)?.name ?? null });
      const holdings = (await accountsOn(store, chain)).map(
        async ({ accountId, name }): Promise<AssetView['holdings']> => {
          if (!(await tokens.accountExists(accountId))) return [];
          const [free, locks = []] = await Promise.all([
            tokens.balance(accountId, assetId),
            catalogue.locked?.(accountId),
          ]);
          const locked = locks
            .filter((each) => each.asset.id === assetId)
            .map((each) => ({ ...each, asset }));
          return free > 0n || locked.length > 0 ? [{ accountId, name, free, locked }] : [];
        },
      );
      const [details, origin, ...held] = await Promise.all([
        catalogue.details?.(assetId),
        tokens.crossChain?.originOf(assetId),
        ...holdings,
      ]);
      const isIssuer = asset.issuer === chainRid;
      const issuer = views.find(({ rid, library, trouble }) => rid === asset.issuer && library && !trouble);
      const atIssuer = isIssuer
        ? details
        : issuer && (await tokensOf(await chains.open(issuer.rid)).catalogue?.details?.(assetId));
      return {
        asset,
        told,
        issuer: partyOf(asset.issuer),
        origin: origin ? partyOf(origin) : null,
        supply: atIssuer?.supply ?? null,
        type: details?.type ?? null,
        canBurn: isIssuer && catalogue.planBurn !== undefined,
        holdings: held.flat(),
      };
    },

    async 'assets.setHidden'({ hidden, ...asset }) {
      await store.hiddenAssets.set(asset, hidden);
      announce('assets', 'accounts');
    },

    async 'assets.acceptChange'({ chainRid, assetId, told: shown }) {
      const chain = await chains.open(chainRid);
      const { told } = await assetAndChange(chain, assetId);
      if (!told || contradictionOf({ ...shown, id: assetId }, told)) {
        throw new AssetError('The node no longer says that of this asset, so nothing was changed.');
      }
      await store.assetPins.replace(lifeOf(chain), told);
      stakingFinder.forget(chainRid);
      announce('assets', 'accounts', 'activity');
    },

    'assets.burn': ({ account: { chainRid, accountId }, assetId, amount }) =>
      transactions.request(chainRid, async (chain, context) => {
        const [asset, balance] = await Promise.all([
          assetOn(chain, assetId),
          tokensOf(chain).balance(accountId, assetId),
        ]);
        const catalogue = catalogueOf(chain);
        if (!catalogue.planBurn) throw new AssetError('This chain has no way to destroy tokens.');
        if (asset.issuer !== chainRid) {
          throw new AssetError(
            `${symbolOf(asset)} can be destroyed only on the chain that issues it. Send it there first.`,
          );
        }
        if (amount > balance)
          throw new AssetError(`The account holds only ${formatBalance({ asset, amount: balance })}.`);
        return catalogue.planBurn(accountId, assetId, amount, context);
      }),

    'assets.issue': ({ chainRid, issuance }) =>
      transactions.request(chainRid, async (chain) => {
        const { can, signers } = await issuerOn(chain);
        if (!can.includes(issuance.kind)) {
          throw new AssetError(
            'Only the chain’s admin can do that, and this wallet does not hold its key. Import it under Access → Keys.',
          );
        }
        return planOf(
          [catalogueOf(chain).issuingOperation(await checkIssuance(issuance, chain, chains))],
          signers,
        );
      }),
  };
}

async function assetAndChange(chain: Chain, id: AssetId): Promise<Pick<AssetView, 'asset' | 'told'>> {
  try {
    return { asset: await assetOn(chain, id), told: null };
  } catch (error) {
    if (error instanceof AssetChangedError) return { asset: error.pinned, told: error.told };
    throw error;
  }
}
