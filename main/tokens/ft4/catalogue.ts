import * as z from 'zod';
import { fromHex } from '../../../shared/bytes.ts';
import { AssetId } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { bytes } from '../../postchain/shapes.ts';
import { readStructure } from '../../postchain/structure.ts';
import type { Catalogue } from '../catalogue.ts';
import { ifOffered } from '../optional.ts';
import type { Tokens } from '../tokens.ts';
import { Authoriser } from './authorise.ts';
import { allItems } from './pages.ts';
import { amountReply, assetReply, balanceReply } from './replies.ts';
import { readModuleArguments } from './settings.ts';

const ISSUING = {
  register: 'ft4.admin.register_asset',
  mint: 'ft4.admin.mint',
  import: 'ft4.admin.register_crosschain_asset',
};
const KINDS = ['register', 'mint', 'import'] as const;

const type = z.string().transform(visible);
const detailsReply = z.object({ supply: amountReply, type }).nullable();
const firstReply = z.object({ data: z.array(z.object({ id: AssetId })) });
const registrationReply = z
  .object({
    id: bytes,
    name: z.string(),
    symbol: z.string(),
    decimals: z.int(),
    blockchain_rid: bytes,
    icon_url: z.string(),
    type: z.string(),
    uniqueness_resolver: bytes,
  })
  // Those are the first parameters of the operation that registers it, in their order.
  .transform((fields) => Object.values(fields));

export function ft4Catalogue(client: ChainClient, tokens: Tokens): Catalogue {
  return {
    all: () => ifOffered(allItems(client, 'ft4.get_all_assets', {}, assetReply), []),

    details: (id) => client.query('ft4.get_asset_by_id', { asset_id: fromHex(id) }, { shape: detailsReply }),

    async firstWithSymbol(symbol) {
      const args = { symbol, page_size: 1, page_cursor: null };
      const page = await ifOffered(
        client.query('ft4.get_assets_by_symbol', args, { shape: firstReply }),
        null,
      );
      return page?.data[0]?.id ?? null;
    },

    locked(account) {
      const args = { account_id: fromHex(account), types: null };
      return ifOffered(
        allItems(client, 'ft4.get_locked_asset_balances', args, balanceReply.extend({ type })),
        [],
      );
    },

    planBurn: (account, asset, amount, context) =>
      new Authoriser(client, tokens, context).authorise(account, {
        name: 'ft4.burn',
        args: [fromHex(asset), amount],
      }),

    registrationOf: (id) =>
      client.query(
        'ft4.get_asset_details_for_crosschain_registration',
        { asset_id: fromHex(id) },
        { shape: registrationReply },
      ),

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
