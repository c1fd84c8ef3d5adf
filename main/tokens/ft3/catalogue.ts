import * as z from 'zod';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { integer } from '../../postchain/gtv/value.ts';
import { readAppRegistrations } from '../app-registration.ts';
import type { Catalogue } from '../catalogue.ts';
import type { PinnedAssets } from '../pinned-assets.ts';
import type { Tokens } from '../tokens.ts';
import { assetReply } from './assets.ts';
import { Authoriser } from './authorise.ts';
import { asText } from './values.ts';

/** Anyone may call these, where the dapp imports them. */
const ISSUING = { register: 'ft3.dev_register_asset', mint: 'ft3.dev_give_balance' };

export function ft3Catalogue(client: ChainClient, tokens: Tokens, assets: PinnedAssets): Catalogue {
  const shape = z.array(assetReply);
  return {
    all: async () => assets.all(await client.query('ft3.get_all_assets', {}, { shape })),

    firstWithSymbol: async (name) =>
      (await client.query('ft3.get_asset_by_name', { name }, { shape }))[0]?.id ?? null,

    planBurn: (account, assetId, amount, context) =>
      new Authoriser(tokens, context).transfer({
        inputs: [{ account, assetId, amount }],
        outputs: [],
        burns: true,
      }),

    async issuer() {
      const { has } = await readAppRegistrations(client, 'ft3');
      const can = (['register', 'mint'] as const).filter((kind) => has(ISSUING[kind]));
      return { can, signers: [], namesOnly: true };
    },

    issuingOperation(issuing) {
      switch (issuing.kind) {
        case 'register':
          return { name: ISSUING.register, args: [issuing.name, asText(client.chainRid)] };
        case 'mint':
          return {
            name: ISSUING.mint,
            args: [asText(issuing.assetId), asText(issuing.to), integer(issuing.amount)],
          };
        case 'import':
          throw new LatchkeyError('This chain takes no assets from other chains.');
      }
    },
  };
}
