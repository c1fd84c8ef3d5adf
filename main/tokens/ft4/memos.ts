import { fromHex } from '../../../shared/bytes.ts';
import type { AccountId } from '../../../shared/ids.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { flag } from '../../postchain/shapes.ts';
import { ifOffered } from '../optional.ts';
import type { Memos, Tokens } from '../tokens.ts';
import { Authoriser } from './authorise.ts';

export function ft4Memos(client: ChainClient, tokens: Tokens): Memos {
  return {
    demandOf: (account: AccountId) =>
      ifOffered(
        client.query('does_account_require_memo', { account_id: fromHex(account) }, { shape: flag }),
        null,
      ),

    planDemand: (account, demands, context) =>
      new Authoriser(client, tokens, context).authorise(account, {
        name: demands ? 'enable_transfer_memo' : 'disable_transfer_memo',
        args: [],
      }),
  };
}
