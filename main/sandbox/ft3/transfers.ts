import { integer as toInteger } from '../../postchain/gtv/value.ts';
import { transactions } from '../chain/ledger.ts';
import { bytesToText, ensure, fail } from '../dapp/errors.ts';
import { Module, type OperationContext } from '../dapp/module.ts';
import { tuple } from '../dapp/records.ts';
import {
  bigInteger,
  boolean,
  exactInteger,
  fromGtv,
  integer,
  list,
  text,
  type ValueOf,
} from '../dapp/types.ts';
import { accounts, authenticate, createAccount, Descriptor } from './accounts.ts';
import { assets, credit, debit, sum } from './assets.ts';
import { amount, bytes, extra } from './types.ts';

export const history = new Module('lib.ft3.core', 'ft3');
export const transfers = new Module('lib.ft3.core.operations.transfer', 'ft3');

const holding = { account_id: bytes, asset_id: bytes };
const Input = history.struct('xfer_input', { ...holding, auth_descriptor_id: bytes, amount, extra });
const Output = history.struct('xfer_output', { ...holding, amount, extra });

const entries = history.entity(
  'payment_history_entry',
  { ...holding, delta: bigInteger, is_input: boolean, entry_index: integer, height: integer, tx_rid: bytes },
  { indexes: [['account_id']] },
);

// Whatever the outputs leave of the inputs is gone.
transfers.operation('transfer', { inputs: list(Input), outputs: list(Output) }, (context, args) => {
  const { db } = context;
  const left = new Map<string, bigint>();

  for (const [index, input] of args.inputs.entries()) {
    const { account_id, asset_id, amount } = input;
    db.get(assets, { id: asset_id });
    authenticate(context, account_id, input.auth_descriptor_id, ['T']);
    ensure(amount > 0n, 'Amount should be non 0 positive.');
    debit(context, account_id, asset_id, amount);
    left.set(bytesToText(asset_id), sum(amount, left.get(bytesToText(asset_id)) ?? 0n));
    record(context, input, true, index);
  }

  for (const [index, output] of args.outputs.entries()) {
    const { account_id, asset_id, amount } = output;
    const descriptor = output.extra.get('reg_auth_desc');
    if (descriptor !== undefined) {
      ensure(Buffer.compare(createAccount(context, fromGtv(Descriptor, descriptor)), account_id) === 0);
    }
    db.get(accounts, { id: account_id });
    const { rowid } = db.get(assets, { id: asset_id });
    ensure(amount > 0n, 'You cannot tx output negative numbers');
    const available = left.get(bytesToText(asset_id)) ?? fail(`Key not in map: lib.ft3.core:asset[${rowid}]`);
    ensure(available >= amount);
    left.set(bytesToText(asset_id), available - amount);
    credit(context, account_id, asset_id, amount);
    record(context, output, false, index);
  }
});

function record(
  { db, height, txRid: tx_rid }: OperationContext,
  { account_id, asset_id, amount: delta }: ValueOf<typeof Output>,
  is_input: boolean,
  entry_index: number,
): void {
  db.create(entries, { account_id, asset_id, delta, is_input, entry_index, height, tx_rid });
}

const Entry = tuple({
  delta: exactInteger,
  asset: text,
  asset_id: bytes,
  is_input: boolean,
  timestamp: integer,
  block_height: integer,
  entry_index: integer,
  tx_rid: bytes,
  tx_data: bytes,
});

history.query(
  'get_payment_history',
  { account_id: bytes, after_block: integer },
  list(Entry),
  ({ db }, { account_id, after_block }) => {
    db.get(accounts, { id: account_id });
    return db.all(entries, { account_id, height: { above: after_block } }).map((entry) => {
      const { asset_id, is_input, entry_index, tx_rid } = entry;
      const { timestamp, height: block_height, data: tx_data } = db.get(transactions, { rid: tx_rid });
      const [asset, delta] = [db.get(assets, { id: asset_id }).name, toInteger(entry.delta)];
      return { delta, asset, asset_id, is_input, timestamp, block_height, entry_index, tx_rid, tx_data };
    });
  },
);
