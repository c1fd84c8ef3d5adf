import { Module } from '../dapp/module.ts';
import { tuple } from '../dapp/records.ts';
import { bigInteger, bytes, nullable, rowid, text } from '../dapp/types.ts';
import { assetFields, assetOf, assets, assetView, balances } from './assets.ts';
import { Page, pageOf, paging } from './pages.ts';

export const assetQueries = new Module('lib.ft4.external.assets', 'ft4');

export const AssetView = tuple({ ...assetFields, supply: bigInteger });

assetQueries.query('get_asset_by_id', { asset_id: bytes }, nullable(AssetView), ({ db }, { asset_id }) => {
  const asset = db.find(assets, { id: asset_id });
  return asset ? assetView(asset) : null;
});

assetQueries.query('get_all_assets', paging, Page, (context, args) =>
  pageOf(context, args, { entity: assets, where: {} }, assetView),
);

assetQueries.query('get_assets_by_name', { name: text, ...paging }, Page, (context, args) =>
  pageOf(context, args, { entity: assets, where: { name: args.name } }, assetView),
);

assetQueries.query('get_assets_by_symbol', { symbol: text, ...paging }, Page, (context, args) =>
  pageOf(context, args, { entity: assets, where: { symbol: args.symbol } }, assetView),
);

assetQueries.query('get_assets_by_type', { type: text, ...paging }, Page, (context, args) =>
  pageOf(context, args, { entity: assets, where: { type: args.type } }, assetView),
);

assetQueries.query(
  'get_asset_details_for_crosschain_registration',
  { asset_id: bytes },
  tuple({ ...assetFields, uniqueness_resolver: bytes }),
  (context, { asset_id }) => {
    const { rowid, supply, ...details } = assetOf(context, asset_id);
    return details;
  },
);

assetQueries.query(
  'get_asset_balance',
  { account_id: bytes, asset_id: bytes },
  nullable(tuple({ rowid, asset: AssetView, amount: bigInteger })),
  (context, { account_id, asset_id }) => {
    const balance = context.db.find(balances, { account: account_id, asset: asset_id });
    if (!balance) return null;
    return { rowid: balance.rowid, asset: assetView(assetOf(context, asset_id)), amount: balance.amount };
  },
);

assetQueries.query('get_asset_balances', { account_id: bytes, ...paging }, Page, (context, args) =>
  pageOf(context, args, { entity: balances, where: { account: args.account_id } }, ({ asset, amount }) => ({
    asset: assetView(assetOf(context, asset)),
    amount,
  })),
);
