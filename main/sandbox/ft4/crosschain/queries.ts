import { equalBytes } from '../../../../shared/bytes.ts';
import { decodeGtv } from '../../../postchain/gtv/decode.ts';
import { decodeTransaction } from '../../../postchain/transaction.ts';
import { deadlines } from '../../chain/deadlines.ts';
import { transactions } from '../../chain/ledger.ts';
import { at } from '../../dapp/errors.ts';
import { type Context, Module } from '../../dapp/module.ts';
import { tuple } from '../../dapp/records.ts';
import type { Row } from '../../dapp/tables.ts';
import {
  bigInteger,
  boolean,
  bytes,
  gtv,
  integer,
  list,
  nullable,
  text,
  type ValueOf,
} from '../../dapp/types.ts';
import { accountOf } from '../accounts.ts';
import { assetOf, assetView } from '../assets.ts';
import { ensureBothOrNeither, Page, type Paging, pageOf, paging } from '../pages.ts';
import {
  applied,
  canceled,
  model,
  origins,
  pending,
  recalled,
  reverted,
  transferIn,
  transferKey,
  unapplied,
} from './model.ts';

export const queries = new Module('lib.ft4.external.crosschain', 'ft4.crosschain');

const ids = nullable(list(bytes));
const dataOf = ({ db }: Context, rid: Uint8Array) => db.get(transactions, { rid }).data;

deadlines.extend(queries, (context) =>
  context.db
    .all(pending)
    .map(
      ({ tx_rid, op_index }) =>
        transferIn(context, decodeTransaction(dataOf(context, tx_rid)), op_index).deadline,
    ),
);

queries.query(
  'get_asset_origin_by_id',
  { asset_id: bytes },
  nullable(bytes),
  ({ db }, { asset_id }) => db.find(origins, { asset: asset_id })?.origin_blockchain_rid ?? null,
);

queries.query('is_transfer_applied', transferKey, boolean, ({ db }, key) => !!db.find(applied, key));

queries.query('get_apply_transfer_tx', transferKey, tuple({ tx: gtv, op_index: integer }), (context, key) => {
  const { transaction_rid, op_index } = context.db.get(applied, key);
  return { tx: decodeGtv(dataOf(context, transaction_rid)), op_index };
});

function pendingView(context: Context, { tx_rid, op_index, sender }: Row<typeof pending>) {
  const { id, type } = accountOf(context, sender);
  return { tx_data: dataOf(context, tx_rid), op_index, sender_account: { id, type } };
}

queries.query('get_pending_transfers_for_account', { account_id: bytes, ...paging }, Page, (context, args) =>
  pageOf(context, args, { entity: pending, where: { sender: args.account_id } }, (row) =>
    pendingView(context, row),
  ),
);

const Sender = {
  ...tuple({ id: bytes, type: text }),
  structure: {
    type: 'struct',
    definition_type: 'ENTITY',
    definition: 'lib.ft4.core.accounts:account',
    mutable: 0,
  },
};

queries.query(
  'get_last_pending_transfer_for_account',
  {
    account_id: bytes,
    target_blockchain_rid: bytes,
    recipient_id: bytes,
    asset_id: bytes,
    amount: bigInteger,
  },
  nullable(tuple({ tx_data: bytes, op_index: integer, sender_account: Sender })),
  (context, wanted) =>
    context.db
      .all(pending, { sender: wanted.account_id })
      .map((row) => pendingView(context, row))
      .findLast(({ tx_data, op_index }) => {
        const { hops, recipient_id, asset_id, amount } = transferIn(
          context,
          decodeTransaction(tx_data),
          op_index,
        );
        return (
          equalBytes(at(hops, hops.length - 1), wanted.target_blockchain_rid) &&
          equalBytes(recipient_id, wanted.recipient_id) &&
          equalBytes(asset_id, wanted.asset_id) &&
          amount === wanted.amount
        );
      }) ?? null,
);

const OriginFilter = model.struct('asset_origin_filter', { asset_ids: ids });

queries.query(
  'get_asset_origin_filtered',
  { asset_origin_filter: nullable(OriginFilter), ...paging },
  Page,
  (context, { asset_origin_filter: filter, ...args }) =>
    pageOf(context, args, { entity: origins, where: { asset: filter?.asset_ids } }, (row) => ({
      asset: assetView(assetOf(context, row.asset)),
      origin_blockchain_rid: row.origin_blockchain_rid,
    })),
);

const PendingFilter = model.struct('pending_transfer_filter', {
  transaction_rids: ids,
  op_index: nullable(integer),
  sender_account_id: nullable(bytes),
});

queries.query(
  'get_pending_transfers_filtered',
  { pending_transfer_filter: nullable(PendingFilter), ...paging },
  Page,
  (context, { pending_transfer_filter: filter, ...args }) => {
    const where = { tx_rid: filter?.transaction_rids, op_index: filter?.op_index };
    ensureBothOrNeither(where.tx_rid, where.op_index);
    const listing = { entity: pending, where: { ...where, sender: filter?.sender_account_id } };
    return pageOf(context, args, listing, (row) => pendingView(context, row));
  },
);

const ProcessedTransferFilter = nullable(
  model.struct('transfers_filter', { init_tx_rids: ids, init_op_index: nullable(integer) }),
);

function processedTransfers(
  context: Context,
  entity: typeof canceled,
  filter: ValueOf<typeof ProcessedTransferFilter>,
  args: Paging,
) {
  const where = { init_tx_rid: filter?.init_tx_rids, init_op_index: filter?.init_op_index };
  ensureBothOrNeither(where.init_tx_rid, where.init_op_index);
  return pageOf(context, args, { entity, where }, ({ rowid, ...row }) => row);
}

queries.query(
  'get_applied_transfers_filtered',
  { applied_transfers_filter: ProcessedTransferFilter, ...paging },
  Page,
  (context, args) => processedTransfers(context, applied, args.applied_transfers_filter, args),
);
queries.query(
  'get_canceled_transfers_filtered',
  { canceled_transfers_filter: ProcessedTransferFilter, ...paging },
  Page,
  (context, args) => processedTransfers(context, canceled, args.canceled_transfers_filter, args),
);
queries.query(
  'get_unapplied_transfers_filtered',
  { unapplied_transfers_filter: ProcessedTransferFilter, ...paging },
  Page,
  (context, args) => processedTransfers(context, unapplied, args.unapplied_transfers_filter, args),
);
queries.query(
  'get_recalled_transfers_filtered',
  { recalled_transfers_filter: ProcessedTransferFilter, ...paging },
  Page,
  (context, args) => processedTransfers(context, recalled, args.recalled_transfers_filter, args),
);
queries.query(
  'get_reverted_transfers_filtered',
  { reverted_transfer_filter: ProcessedTransferFilter, ...paging },
  Page,
  (context, args) => processedTransfers(context, reverted, args.reverted_transfer_filter, args),
);
