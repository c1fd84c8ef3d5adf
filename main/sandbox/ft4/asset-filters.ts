import { Module } from '../dapp/module.ts';
import { bytes, integer, list, nullable, text } from '../dapp/types.ts';
import { accountOf } from './accounts.ts';
import { assetModel, assetOf, assets, assetView, balances, historyEntries, remoteEntries } from './assets.ts';
import { entryView } from './history.ts';
import { ensureBothOrNeither, Page, pageOf, paging } from './pages.ts';

/** Lists across all accounts. A filter's null field lets every row through. */
export const assetFilters = new Module('lib.ft4.external.assets', 'ft4');

const ids = nullable(list(bytes));
const word = nullable(text);

const AssetFilter = assetModel.struct('asset_filter', { ids, name: word, symbol: word, type: word });

assetFilters.query(
  'get_assets_filtered',
  { asset_filter: nullable(AssetFilter), ...paging },
  Page,
  (context, args) => {
    const { ids, ...where } = { ...args.asset_filter };
    return pageOf(context, args, { entity: assets, where: { ...where, id: ids } }, assetView);
  },
);

const BalanceFilter = assetModel.struct('balance_filter', { account_ids: ids, asset_ids: ids });

assetFilters.query(
  'get_balances_filtered',
  { balance_filter: nullable(BalanceFilter), ...paging },
  Page,
  (context, { balance_filter: filter, ...args }) => {
    const where = { account: filter?.account_ids, asset: filter?.asset_ids };
    return pageOf(context, args, { entity: balances, where }, ({ account, asset, amount }) => ({
      account: { id: account, type: accountOf(context, account).type },
      asset: assetView(assetOf(context, asset)),
      amount,
    }));
  },
);

const entryFilter = { account_ids: ids, asset_ids: ids, transaction_rids: ids, op_index: nullable(integer) };
const EntryFilter = assetModel.struct('transfer_history_entry_filter', entryFilter);
const RemoteFilter = assetModel.struct('crosschain_transfer_history_entry_filter', entryFilter);

assetFilters.query(
  'get_transfer_history_entries_filtered',
  { transfer_history_entry_filter: nullable(EntryFilter), ...paging },
  Page,
  (context, { transfer_history_entry_filter: filter, ...args }) => {
    const { account_ids, asset_ids, transaction_rids, op_index } = { ...filter };
    ensureBothOrNeither(transaction_rids, op_index);
    const where = { account: account_ids, asset: asset_ids, tx_rid: transaction_rids, op_index };
    return pageOf(context, args, { entity: historyEntries, where }, (entry) => entryView(context, entry));
  },
);

assetFilters.query(
  'get_crosschain_transfer_history_entries_filtered',
  { crosschain_transfer_history_entry_filter: nullable(RemoteFilter), ...paging },
  Page,
  (context, { crosschain_transfer_history_entry_filter: filter, ...args }) => {
    const { account_ids, asset_ids, transaction_rids, op_index } = { ...filter };
    ensureBothOrNeither(transaction_rids, op_index);
    const where = {
      account_id: account_ids,
      asset_id: asset_ids,
      transaction_rid: transaction_rids,
      op_index,
    };
    return pageOf(context, args, { entity: remoteEntries, where }, (entry) => entry);
  },
);
