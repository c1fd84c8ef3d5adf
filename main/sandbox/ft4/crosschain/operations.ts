import { at, bytesToText, ensure, fail } from '../../dapp/errors.ts';
import { Module, type OperationContext } from '../../dapp/module.ts';
import { operationArguments, type Values } from '../../dapp/records.ts';
import { integer } from '../../dapp/types.ts';
import { accountOf, accounts } from '../accounts.ts';
import { amountText, assetOf } from '../assets.ts';
import { authenticatedOperation } from '../auth.ts';
import { checkRecipientId, depositPoolFor, depositPools } from '../transfers.ts';
import { chainAt, ensureAtHop, ensureExpired, ensureHopProof, ensureInTime, ensureNotYet } from './checks.ts';
import {
  applied,
  argumentsOf,
  blockchainAccount,
  canceled,
  Gtx,
  initParameters,
  moveCrosschain,
  pending,
  recalled,
  recordRemote,
  reverted,
  type Transfer,
  transferIn,
  unapplied,
} from './model.ts';

const MAX_HOPS = 100;
const REFUND_OPERATIONS = ['cancel_transfer', 'recall_unclaimed_transfer', 'unapply_transfer'];

export const operations = new Module('lib.ft4.external.crosschain', 'ft4.crosschain');

const initParams = { init_transfer_tx: Gtx, init_tx_op_index: integer };
const hopParams = {
  ...initParams,
  previous_hop_tx: Gtx,
  op_index: integer,
  hop_index: integer,
};
const refundParams = { ...initParams, last_tx: Gtx, last_op_index: integer };

const transferOf = (context: OperationContext, args: Values<typeof initParams>) =>
  transferIn(context, args.init_transfer_tx, args.init_tx_op_index);

authenticatedOperation(operations, 'init_transfer', {
  parameters: initParameters,
  flags: ['T'],
  message(context, { recipient_id, asset_id, amount, hops }) {
    const asset = assetOf(context, asset_id);
    return (
      `\nto transfer ${amountText(amount, asset)} ${asset.name}\n\n` +
      `from:\n-account {account_id}\n-chain: ${bytesToText(context.chainRid)}\n\n` +
      `to:\n-account ${bytesToText(recipient_id)}\n-chain: ${bytesToText(at(hops, hops.length - 1))}`
    );
  },
  // Nothing here checks the route.
  run(context, terms, { account }) {
    const { recipient_id, asset_id, amount, hops, deadline } = terms;
    ensure(
      deadline > context.time,
      `TRANSFER EXPIRED: Parameter 'deadline' cannot be a past timestamp. Value: ${deadline}`,
    );
    ensure(hops.length <= MAX_HOPS, `INVALID HOPS: A transfer cannot have more than ${MAX_HOPS} hops`);
    checkRecipientId(recipient_id);
    moveCrosschain(
      context,
      account,
      blockchainAccount(context, at(hops, 0)),
      assetOf(context, asset_id),
      amount,
    );
    const target = at(hops, hops.length - 1);
    recordRemote(context, terms, { blockchain_rid: target, account_id: recipient_id, is_input: false });
    context.db.create(pending, { tx_rid: context.txRid, op_index: context.index, sender: account.id });
  },
});

/** A transfer that has come as far as this chain, which has neither taken it nor turned it back. */
function incoming(context: OperationContext, args: Values<typeof hopParams>): Transfer {
  const transfer = transferOf(context, args);
  at(transfer.hops, args.hop_index);
  ensureNotYet(context, transfer, applied, 'applied');
  ensureNotYet(context, transfer, canceled, 'canceled');
  ensureAtHop(context, transfer, args.hop_index);
  ensureHopProof(
    context,
    transfer,
    args.hop_index - 1,
    [args.previous_hop_tx, args.op_index],
    ['apply_transfer'],
  );
  return transfer;
}

operations.operation('apply_transfer', hopParams, (context, args) => {
  const transfer = incoming(context, args);
  ensureInTime(context, transfer);
  const { source, sender_id, recipient_id, amount, hops, key } = transfer;
  const asset = assetOf(context, transfer.asset_id);
  const from = blockchainAccount(context, chainAt(transfer, args.hop_index - 1));
  const next = hops[args.hop_index + 1];
  if (next) moveCrosschain(context, from, blockchainAccount(context, next), asset, amount);
  else {
    const recipient = context.db.find(accounts, { id: recipient_id });
    if (recipient) moveCrosschain(context, from, recipient, asset, amount);
    else {
      const room = depositPoolFor(context, recipient_id);
      moveCrosschain(context, from, room.account(context), asset, amount);
      room.deposit(context, { sender_blockchain_rid: source, sender_id, recipient_id }, asset, amount);
    }
    recordRemote(context, transfer, { blockchain_rid: source, account_id: sender_id, is_input: true });
  }
  context.db.create(applied, { ...key, transaction_rid: context.txRid, op_index: context.index });
});

operations.operation(
  'complete_transfer',
  { final_apply_transfer_tx: Gtx, op_index: integer },
  (context, { final_apply_transfer_tx: last, op_index }) => {
    const transfer = transferOf(
      context,
      operationArguments(hopParams, argumentsOf(last, op_index, 'apply_transfer')),
    );
    ensureHopProof(context, transfer, transfer.hops.length - 1, [last, op_index], ['apply_transfer']);
    const { rowid } = context.db.get(pending, initOpOf(transfer));
    context.db.delete(pending, { rowid });
  },
);

operations.operation('cancel_transfer', hopParams, (context, args) => {
  const transfer = incoming(context, args);
  ensureExpired(context, transfer);
  context.db.create(canceled, transfer.key);
});

operations.operation('recall_unclaimed_transfer', initParams, (context, args) => {
  const transfer = transferOf(context, args);
  const { source, sender_id, hops, key } = transfer;
  ensureAtHop(context, transfer, hops.length - 1);
  ensureNotYet(context, transfer, recalled, 'recalled');
  const [arrival, room] = [context.db.find(applied, key), depositPools.of(context)[0]];
  if (!arrival || !room) fail('RECALL ERROR: No pending transfer found');
  const from = { sender_blockchain_rid: source, sender_id };
  const { asset, amount } = room.release(context, from, arrival.transaction_rid, arrival.op_index);
  moveCrosschain(
    context,
    room.account(context),
    blockchainAccount(context, chainAt(transfer, hops.length - 2)),
    asset,
    amount,
  );
  context.db.create(recalled, key);
});

/** A transfer that the next hop has turned back. */
function refunded(context: OperationContext, args: Values<typeof refundParams>, hop: number): Transfer {
  const transfer = transferOf(context, args);
  ensureAtHop(context, transfer, hop);
  ensureHopProof(context, transfer, hop + 1, [args.last_tx, args.last_op_index], REFUND_OPERATIONS);
  ensureExpired(context, transfer);
  return transfer;
}

operations.operation('unapply_transfer', { ...refundParams, hop_index: integer }, (context, args) => {
  const hop = args.hop_index;
  const transfer = refunded(context, args, hop);
  ensureNotYet(context, transfer, unapplied, 'unapplied');
  ensure(context.db.find(applied, transfer.key), 'INVALID TRANSFER: It was not applied on this chain');
  const from = blockchainAccount(context, chainAt(transfer, hop + 1));
  const to = blockchainAccount(context, chainAt(transfer, hop - 1));
  moveCrosschain(context, from, to, assetOf(context, transfer.asset_id), transfer.amount);
  context.db.create(unapplied, transfer.key);
});

operations.operation('revert_transfer', refundParams, (context, args) => {
  const transfer = refunded(context, args, -1);
  const { sender_id, recipient_id, asset_id, amount, hops } = transfer;
  ensureNotYet(context, transfer, reverted, 'reverted');
  const from = blockchainAccount(context, at(hops, 0));
  moveCrosschain(context, from, accountOf(context, sender_id), assetOf(context, asset_id), amount);
  const target = at(hops, hops.length - 1);
  recordRemote(context, transfer, { blockchain_rid: target, account_id: recipient_id, is_input: true });
  context.db.create(reverted, transfer.key);
  context.db.delete(pending, initOpOf(transfer));
});

function initOpOf({ key }: Transfer) {
  return { tx_rid: key.init_tx_rid, op_index: key.init_op_index };
}
