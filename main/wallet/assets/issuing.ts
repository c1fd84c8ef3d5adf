import { type Asset, symbolOf } from '../../../shared/assets.ts';
import type { Issuance } from '../../../shared/contract/assets.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { AssetId } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { type Catalogue, type Issuing, lookAlikeMarker } from '../../tokens/catalogue.ts';
import type { Chains } from '../chains/chains.ts';
import { routeChain } from '../cross-chain/route.ts';

export class AssetError extends LatchkeyError {
  override name = 'AssetError';
}

export function catalogueOf(chain: Chain): Catalogue {
  const { catalogue } = tokensOf(chain);
  if (catalogue) return catalogue;
  throw new AssetError('This chain’s library does not list its assets.');
}

export async function assetOn(chain: Chain, id: AssetId): Promise<Asset> {
  const asset = await tokensOf(chain).asset(id);
  if (asset) return lookAlikeMarker(tokensOf(chain).catalogue)(asset);
  throw new AssetError('This chain has no such asset. Check the asset and the chain.');
}

/** Refuses what the chain would refuse, and a registration that no transfer could use: it cannot be undone. */
export async function checkIssuance(issuance: Issuance, chain: Chain, chains: Chains): Promise<Issuing> {
  const tokens = tokensOf(chain);
  switch (issuance.kind) {
    case 'register': {
      const isTaken = ({ name, issuer }: Asset) => name === visible(issuance.name) && issuer === chain.rid;
      if (!(await catalogueOf(chain).all()).some(isTaken)) return issuance;
      throw new AssetError(
        'This chain has issued an asset of that name, and the name makes the id. Choose another.',
      );
    }
    case 'mint': {
      const asset = await assetOn(chain, issuance.assetId);
      if (asset.issuer !== chain.rid)
        throw new AssetError(`${symbolOf(asset)} can be minted only on the chain that issues it.`);
      if (await tokens.accountExists(issuance.to)) return issuance;
      throw new AssetError(
        'No account on this chain has that id, and tokens are minted only into an account.',
      );
    }
    case 'import': {
      const { origin, assetId } = issuance;
      if (await tokens.asset(assetId)) throw new AssetError('This chain has that asset already.');
      const { name, tokens: there } = await routeChain(chains, chain.rid, origin);
      const canLeave = (await there.crossChain?.originOf(assetId)) !== undefined;
      if (!canLeave) throw new AssetError(`${name} makes no transfers to or from other chains.`);
      const registration = (await there.asset(assetId)) && (await there.catalogue?.registrationOf?.(assetId));
      if (registration) return { kind: 'import', registration, origin };
      throw new AssetError(`${name} has no such asset. Check the asset and the chain.`);
    }
  }
}
