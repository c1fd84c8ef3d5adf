import { transactions } from '../chain/ledger.ts';
import { type Context, Module } from '../dapp/module.ts';
import { tuple } from '../dapp/records.ts';
import type { Row } from '../dapp/tables.ts';
import { bigInteger, boolean, bytes, integer, list, nullable, rowid, text } from '../dapp/types.ts';
import { accountOf, accounts } from './accounts.ts';
import { AssetView } from './asset-queries.ts';
import {
  assetModel,
  assetOf,
  assetView,
  BLOCKCHAIN_ACCOUNT,
  historyEntries,
  remoteEntries,
} from './assets.ts';
import { Page, pageOf, paging } from './pages.ts';
import { depositPools } from './transfers.ts';

export const history = new Module('lib.ft4.external.assets', 'ft4');

const Direction = assetModel.enum('transfer_type', ['sent', 'received']);
const Filter = assetModel.struct('filter', { transfer_type: nullable(Direction) });

const Detail = assetModel.struct('transfer_detail', {
  rowid,
  blockchain_rid: bytes,
  account_id: bytes,
  asset_id: bytes,
  delta: bigInteger,
  is_input: boolean,
  op_index: integer,
  transaction_rid: bytes,
});

const EntryView = tuple({
  id: rowid,
  delta: bigInteger,
  decimals: integer,
  asset: AssetView,
  is_input: boolean,
  timestamp: integer,
  block_height: integer,
  tx_rid: bytes,
  tx_data: bytes,
  operation_name: text,
  op_index: integer,
  is_crosschain: boolean,
});

export function entryView(context: Context, { rowid, account, asset, ...entry }: Row<typeof historyEntries>) {
  const view = assetView(assetOf(context, asset));
  const { data, timestamp } = context.db.get(transactions, { rid: entry.tx_rid });
  return {
    ...entry,
    id: rowid,
    asset: view,
    decimals: view.decimals,
    timestamp,
    tx_data: data,
    is_crosschain: !!context.db.find(remoteEntries, {
      transaction_rid: entry.tx_rid,
      op_index: entry.op_index,
    }),
  };
}

history.query(
  'get_transfer_history',
  { account_id: bytes, filter: Filter, ...paging },
  nullable(Page),
  (context, args) => {
    if (!context.db.find(accounts, { id: args.account_id })) return null;
    const direction = args.filter.transfer_type;
    const where = { account: args.account_id, is_input: direction && direction === 'sent' };
    return pageOf(context, args, { entity: historyEntries, where, newestFirst: true }, (entry) =>
      entryView(context, entry),
    );
  },
);

history.query(
  'get_transfer_history_from_height',
  { height: integer, asset_id: nullable(bytes), ...paging },
  Page,
  (context, args) => {
    const where = { block_height: { above: args.height }, asset: args.asset_id };
    return pageOf(context, args, { entity: historyEntries, where, newestFirst: true }, (entry) =>
      entryView(context, entry),
    );
  },
);

history.query('get_transfer_history_entry', { rowid }, nullable(EntryView), (context, where) => {
  const entry = context.db.find(historyEntries, where);
  return entry ? entryView(context, entry) : null;
});

const operationParameters = { tx_rid: bytes, op_index: integer };

history.query('get_transfer_details', operationParameters, list(Detail), detailsOf);

history.query(
  'get_transfer_details_by_asset',
  { ...operationParameters, asset_id: bytes },
  list(Detail),
  detailsOf,
);

type Place = { tx_rid: Uint8Array; op_index: number; asset_id?: Uint8Array };

/** Where an opening claims deposits, their senders stand in place of the pool. */
function detailsOf(context: Context, place: Place) {
  const claimed = depositPools
    .of(context)
    .flatMap((pool) => pool.claimedBy(context, place.tx_rid, place.op_index));
  if (claimed.length === 0) return sidesOf(context, place);
  const senders = claimed.flatMap((deposit) => sidesOf(context, { ...place, ...deposit }));
  const isPool = ({ account_id }: { account_id: Uint8Array }) =>
    context.db.find(accounts, { id: account_id, type: 'FT4_POOL' });
  return [...sidesOf(context, place), ...senders.filter(({ is_input }) => is_input)].filter(
    (side) => !isPool(side),
  );
}

/** A party on another chain stands in place of that chain's account. */
function sidesOf(context: Context, where: Place) {
  const { db, chainRid } = context;
  const { tx_rid, op_index, asset_id } = where;
  const local = db
    .all(historyEntries, { tx_rid, op_index, asset: asset_id })
    .filter(({ account }) => accountOf(context, account).type !== BLOCKCHAIN_ACCOUNT)
    .map(({ rowid, account, asset, delta, is_input }) => ({
      rowid,
      blockchain_rid: chainRid,
      account_id: account,
      asset_id: asset,
      delta,
      is_input,
      op_index,
      transaction_rid: tx_rid,
    }));
  return [...local, ...db.all(remoteEntries, { transaction_rid: tx_rid, op_index, asset_id })];
}
