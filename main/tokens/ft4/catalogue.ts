import * as z from 'zod';
import { fromHex } from '../../../shared/bytes.ts';
import { AssetId } from '../../../shared/ids.ts';
import { chainText, MAX_CHAIN_TEXT_LENGTH } from '../../../shared/text.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { bytes } from '../../postchain/shapes.ts';
import { readStructure } from '../../postchain/structure.ts';
import type { Catalogue } from '../catalogue.ts';
import { ifOffered } from '../optional.ts';
import type { PinnedAssets } from '../pinned-assets.ts';
import type { Tokens } from '../tokens.ts';
import { Authoriser } from './authorise.ts';
import { allItems } from './pages.ts';
import { amountReply, assetReply, balanceReply, listedAssetReply } from './replies.ts';
import { readModuleArguments } from './settings.ts';

const ISSUING = {
  register: 'ft4.admin.register_asset',
  mint: 'ft4.admin.mint',
  import: 'ft4.admin.register_crosschain_asset',
};
const KINDS = ['register', 'mint', 'import'] as const;

const type = z.string().transform(chainText);
const lockedReply = balanceReply
  .extend({ asset: listedAssetReply, type })
  .transform(({ asset, ...locked }) => asset && { ...locked, asset });
const detailsReply = z.object({ supply: amountReply, type }).nullable();
const firstReply = z.object({ data: z.array(z.object({ id: AssetId })) });
/** These are signed, so they cannot be cut. */
const exactText = z.string().max(MAX_CHAIN_TEXT_LENGTH);
const registrationFields = z.object({
  id: bytes,
  name: exactText,
  symbol: exactText,
  decimals: z.int(),
  blockchain_rid: bytes,
  icon_url: z.string().max(2 * MAX_CHAIN_TEXT_LENGTH),
  type: exactText,
  uniqueness_resolver: bytes,
});
const registrationReply = z
  .unknown()
  .transform((reply) => ({ asset: reply, fields: reply }))
  .pipe(z.object({ asset: assetReply, fields: registrationFields }));

export function ft4Catalogue(client: ChainClient, tokens: Tokens, assets: PinnedAssets): Catalogue {
  return {
    all: async () =>
      assets.all(await ifOffered(allItems(client, 'ft4.get_all_assets', {}, listedAssetReply), [])),

    details: (id) => client.query('ft4.get_asset_by_id', { asset_id: fromHex(id) }, { shape: detailsReply }),

    async firstWithSymbol(symbol) {
      const args = { symbol, page_size: 1, page_cursor: null };
      const page = await ifOffered(
        client.query('ft4.get_assets_by_symbol', args, { shape: firstReply }),
        null,
      );
      return page?.data[0]?.id ?? null;
    },

    async locked(account) {
      const args = { account_id: fromHex(account), types: null };
      return assets.inList(
        await ifOffered(allItems(client, 'ft4.get_locked_asset_balances', args, lockedReply), []),
      );
    },

    planBurn: (account, asset, amount, context) =>
      new Authoriser(client, tokens, context).authorise(account, {
        name: 'ft4.burn',
        args: [fromHex(asset), amount],
      }),

    async registrationOf(id) {
      const { asset, fields } = await client.query(
        'ft4.get_asset_details_for_crosschain_registration',
        { asset_id: fromHex(id) },
        { shape: registrationReply },
      );
      await assets.check({ ...asset, id });
      // Those are the first parameters of the operation that registers it, in their order.
      return Object.values({ ...fields, id: fromHex(id) });
    },

    async issuer() {
      const [{ callables }, { admin }] = await Promise.all([
        readStructure(client),
        readModuleArguments(client),
      ]);
      const can = KINDS.filter((kind) => callables.some(({ mount }) => mount === ISSUING[kind]));
      return { can: admin ? can : [], signers: admin ? [admin] : [], namesOnly: false };
    },

    issuingOperation(issuing) {
      const name = ISSUING[issuing.kind];
      switch (issuing.kind) {
        case 'register':
          return { name, args: [issuing.name, issuing.symbol, issuing.decimals, issuing.iconUrl] };
        case 'mint':
          return { name, args: [fromHex(issuing.to), fromHex(issuing.assetId), issuing.amount] };
        case 'import':
          return { name, args: [...issuing.registration, fromHex(issuing.origin)] };
      }
    },
  };
}
