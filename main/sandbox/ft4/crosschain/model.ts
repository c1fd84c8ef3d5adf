import { equalBytes, fromHex } from '../../../../shared/bytes.ts';
import { ChainRid } from '../../../../shared/ids.ts';
import { type Transaction, transactionToGtv } from '../../../postchain/transaction.ts';
import { at, ensure } from '../../dapp/errors.ts';
import { type Context, Module, type OperationContext } from '../../dapp/module.ts';
import { operationArguments, struct } from '../../dapp/records.ts';
import { bytes, gtv, integer, list, type Type, text } from '../../dapp/types.ts';
import { type Account, systemAccount } from '../accounts.ts';
import {
  type Asset,
  BLOCKCHAIN_ACCOUNT,
  checkAmount,
  credit,
  debit,
  record,
  remoteEntries,
} from '../assets.ts';
import { transferParameters } from '../transfers.ts';

export const model = new Module('lib.ft4.core.crosschain', 'ft4.crosschain');

/** For an asset from elsewhere, the neighbour that is nearer to its issuer. */
export const origins = model.entity(
  'asset_origin',
  { asset: bytes, origin_blockchain_rid: bytes },
  { keys: [['asset']] },
);

export const pending = model.entity(
  'pending_transfer',
  { tx_rid: bytes, op_index: integer, sender: bytes },
  { keys: [['tx_rid', 'op_index']], indexes: [['sender']] },
);

export const transferKey = { init_tx_rid: bytes, init_op_index: integer };
const oncePerTransfer = { keys: [['init_tx_rid' as const, 'init_op_index' as const]] };

export const applied = model.entity(
  'applied_transfers',
  { ...transferKey, transaction_rid: bytes, op_index: integer },
  oncePerTransfer,
);
export const canceled = model.entity('canceled_transfers', transferKey, oncePerTransfer);
export const unapplied = model.entity('unapplied_transfers', transferKey, oncePerTransfer);
export const recalled = model.entity('recalled_transfers', transferKey, oncePerTransfer);
export const reverted = model.entity('reverted_transfer', transferKey, oncePerTransfer);

const Nested = struct('gtx_transaction', {
  body: struct('gtx_transaction_body', {
    blockchain_rid: bytes,
    operations: list(struct('gtx_operation', { name: text, args: list(gtv) })),
    signers: list(bytes),
  }),
  signatures: list(bytes),
});

/** A whole transaction as an argument of another. */
export const Gtx: Type<Transaction> = {
  name: Nested.name,
  structure: Nested.structure,
  read(value, strictness) {
    const { body, signatures } = Nested.read(value, strictness);
    const chainRid = ChainRid.safeParse(body.blockchain_rid).data;
    ensure(chainRid, 'Wrong size of Blockchain RID');
    return { chainRid, operations: body.operations, signers: body.signers, signatures };
  },
};

export const initParameters = { ...transferParameters, hops: list(bytes), deadline: integer };

export function argumentsOf({ operations }: Transaction, index: number, ...names: string[]) {
  const { name, args } = at(operations, index);
  const expected = names.map((each) => model.mountName(each));
  ensure(
    expected.includes(name),
    `INVALID OPERATION: Operation at index <${index}> is <${name}>, and not <${expected.join('> or <')}>`,
  );
  return args;
}

/** What an `init_transfer` says. Its key is taken in this chain's hash version, whichever the source has. */
export function transferIn({ hash }: Context, init: Transaction, index: number) {
  const terms = operationArguments(initParameters, argumentsOf(init, index, 'init_transfer'));
  const [body = null] = list(gtv).read(transactionToGtv(init), 'strict');
  return {
    ...terms,
    init,
    key: { init_tx_rid: hash(body), init_op_index: index },
    source: fromHex(init.chainRid),
    sender_id: bytes.read(at(at(init.operations, index - 1).args, 0), 'strict'),
  };
}
export type Transfer = ReturnType<typeof transferIn>;

/** It holds what has gone from this chain to that one. */
export function blockchainAccount(context: Context, chainRid: Uint8Array): Account {
  return systemAccount(context, chainRid, BLOCKCHAIN_ACCOUNT);
}

/** What comes from the asset's origin is made here, and what goes there is unmade. So the origin has no balance. */
export function moveCrosschain(
  context: OperationContext,
  from: Account,
  to: Account,
  asset: Asset,
  amount: bigint,
) {
  checkAmount(amount);
  const origin = context.db.find(origins, { asset: asset.id })?.origin_blockchain_rid;
  for (const [account, is_input] of [[from, true] as const, [to, false] as const]) {
    if (origin && equalBytes(account.id, origin)) {
      record(context, { account: account.id, asset: asset.id, delta: amount, is_input });
    } else (is_input ? debit : credit)(context, account, asset, amount);
  }
}

/** The far end of a transfer, for the history. */
export function recordRemote(
  { db, txRid, index }: OperationContext,
  { asset_id, amount }: Pick<Transfer, 'asset_id' | 'amount'>,
  side: { blockchain_rid: Uint8Array; account_id: Uint8Array; is_input: boolean },
): void {
  db.create(remoteEntries, { ...side, asset_id, delta: amount, transaction_rid: txRid, op_index: index });
}
