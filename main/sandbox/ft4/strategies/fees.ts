import { equalBytes } from '../../../../shared/bytes.ts';
import type { Gtv } from '../../../postchain/gtv/value.ts';
import { bytesToText, fail } from '../../dapp/errors.ts';
import { type Context, Module, type OperationContext } from '../../dapp/module.ts';
import { struct, tuple } from '../../dapp/records.ts';
import { bigInteger, bytes, gtv, list, nullable, withDefault } from '../../dapp/types.ts';
import { type Account, accountOf } from '../accounts.ts';
import { assetOf, move } from '../assets.ts';
import { claimDeposits, collectingAccount } from './deposits.ts';
import { strategy } from './registration.ts';
import { assetNaming, namedAsset, oneOrMany, transferRules } from './transfer-rules.ts';

const GivenPrices = list(struct(`${transferRules.name}:fee_asset`, { ...assetNaming, amount: bigInteger }));
export const Prices = list(tuple({ asset_id: bytes, amount: bigInteger }));

/** What a fee or a subscription costs in each asset, and the account that gets it if not the chain's own. */
export function priceList(purpose: string, asset: Gtv, payee: Uint8Array | null) {
  const given = GivenPrices.read(oneOrMany(asset), 'lenient');
  const prices = (context: Context) =>
    given.flatMap((price) => {
      const known = namedAsset(context, price);
      return known ? [{ asset_id: known.id, amount: price.amount }] : [];
    });
  const charge = (context: OperationContext, account: Account, assetId: Uint8Array) => {
    const { amount } =
      prices(context).find(({ asset_id }) => equalBytes(asset_id, assetId)) ??
      fail(`INVALID ASSET: Asset <${bytesToText(assetId)}> is not allowed to pay ${purpose} with`);
    const to = payee ? accountOf(context, payee) : collectingAccount(context, 'FT4_FEE');
    move(context, account, to, assetOf(context, assetId), amount);
  };
  return { prices, charge };
}

export const feeStrategy = new Module(`${transferRules.name}.fee`, 'ft4');

const fee = feeStrategy.arguments(
  feeStrategy.struct('module_args', { asset: gtv, fee_account: withDefault(nullable(bytes), null) }),
  ({ asset, fee_account }) => priceList('fee', asset, fee_account),
);

strategy(feeStrategy, 'ras_transfer_fee', { asset_id: bytes }, (context, account, { asset_id }) => {
  claimDeposits(context, account, 'fee');
  fee(context).charge(context, account, asset_id);
});

feeStrategy.query('get_fee_assets', {}, Prices, (context) => fee(context).prices(context));
