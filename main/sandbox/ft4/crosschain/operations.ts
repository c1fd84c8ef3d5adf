import { at, demand, fail, shown } from '../../dapp/failure.ts';
import { Module, type OperationContext } from '../../dapp/module.ts';
import { operationArguments, type Values } from '../../dapp/records.ts';
import { integer } from '../../dapp/types.ts';
import { accountOf, accounts } from '../accounts.ts';
import { amountText, assetOf } from '../assets.ts';
import { guardedOperation } from '../auth.ts';
import { checkRecipientId, waitingRoomFor, waitingRooms } from '../transfers.ts';
import {
  applied,
  argumentsOf,
  canceled,
  Gtx,
  initParameters,
  neighbour,
  pass,
  pending,
  recalled,
  recordRemote,
  reverted,
  type Transfer,
  transferIn,
  unapplied,
} from './model.ts';
import { chainAt, demandExpired, demandInTime, demandNotYet, demandPlace, demandStep } from './steps.ts';

const MAX_HOPS = 100;
const TURNING_BACK = ['cancel_transfer', 'recall_unclaimed_transfer', 'unapply_transfer'];

export const operations = new Module('lib.ft4.external.crosschain', 'ft4.crosschain');

const begun = { init_transfer_tx: Gtx, init_tx_op_index: integer };
const onward = { ...begun, previous_hop_tx: Gtx, op_index: integer, hop_index: integer };
const backward = { ...begun, last_tx: Gtx, last_op_index: integer };

const transferOf = (context: OperationContext, args: Values<typeof begun>) =>
  transferIn(context, args.init_transfer_tx, args.init_tx_op_index);

guardedOperation(operations, 'init_transfer', {
  parameters: initParameters,
  flags: ['T'],
  message(context, { recipient_id, asset_id, amount, hops }) {
    const asset = assetOf(context, asset_id);
    return (
      `\nto transfer ${amountText(amount, asset)} ${asset.name}\n\n` +
      `from:\n-account {account_id}\n-chain: ${shown(context.chainRid)}\n\n` +
      `to:\n-account ${shown(recipient_id)}\n-chain: ${shown(at(hops, hops.length - 1))}`
    );
  },
  // Nothing here checks the route.
  run(context, terms, { account }) {
    const { recipient_id, asset_id, amount, hops, deadline } = terms;
    demand(
      deadline > context.time,
      `TRANSFER EXPIRED: Parameter 'deadline' cannot be a past timestamp. Value: ${deadline}`,
    );
    demand(hops.length <= MAX_HOPS, `INVALID HOPS: A transfer cannot have more than ${MAX_HOPS} hops`);
    checkRecipientId(recipient_id);
    pass(context, account, neighbour(context, at(hops, 0)), assetOf(context, asset_id), amount);
    const target = at(hops, hops.length - 1);
    recordRemote(context, terms, { blockchain_rid: target, account_id: recipient_id, is_input: false });
    context.db.create(pending, { tx_rid: context.txRid, op_index: context.index, sender: account.id });
  },
});

/** A transfer that has come as far as this chain, which has neither taken it nor turned it back. */
function arriving(context: OperationContext, args: Values<typeof onward>): Transfer {
  const transfer = transferOf(context, args);
  at(transfer.hops, args.hop_index);
  demandNotYet(context, transfer, applied, 'applied');
  demandNotYet(context, transfer, canceled, 'canceled');
  demandPlace(context, transfer, args.hop_index);
  demandStep(
    context,
    transfer,
    args.hop_index - 1,
    [args.previous_hop_tx, args.op_index],
    ['apply_transfer'],
  );
  return transfer;
}

operations.operation('apply_transfer', onward, (context, args) => {
  const transfer = arriving(context, args);
  demandInTime(context, transfer);
  const { source, sender_id, recipient_id, amount, hops, key } = transfer;
  const asset = assetOf(context, transfer.asset_id);
  const from = neighbour(context, chainAt(transfer, args.hop_index - 1));
  const next = hops[args.hop_index + 1];
  if (next) pass(context, from, neighbour(context, next), asset, amount);
  else {
    const recipient = context.db.find(accounts, { id: recipient_id });
    if (recipient) pass(context, from, recipient, asset, amount);
    else {
      const room = waitingRoomFor(context, recipient_id);
      pass(context, from, room.account(context), asset, amount);
      room.admit(context, { sender_blockchain_rid: source, sender_id, recipient_id }, asset, amount);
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
      operationArguments(onward, argumentsOf(last, op_index, 'apply_transfer')),
    );
    demandStep(context, transfer, transfer.hops.length - 1, [last, op_index], ['apply_transfer']);
    const { rowid } = context.db.get(pending, placeOf(transfer));
    context.db.delete(pending, { rowid });
  },
);

operations.operation('cancel_transfer', onward, (context, args) => {
  const transfer = arriving(context, args);
  demandExpired(context, transfer);
  context.db.create(canceled, transfer.key);
});

operations.operation('recall_unclaimed_transfer', begun, (context, args) => {
  const transfer = transferOf(context, args);
  const { source, sender_id, hops, key } = transfer;
  demandPlace(context, transfer, hops.length - 1);
  demandNotYet(context, transfer, recalled, 'recalled');
  const [arrival, room] = [context.db.find(applied, key), waitingRooms.of(context)[0]];
  if (!arrival || !room) fail('RECALL ERROR: No pending transfer found');
  const from = { sender_blockchain_rid: source, sender_id };
  const { asset, amount } = room.release(context, from, arrival.transaction_rid, arrival.op_index);
  pass(context, room.account(context), neighbour(context, chainAt(transfer, hops.length - 2)), asset, amount);
  context.db.create(recalled, key);
});

/** A transfer that the next hop has turned back. */
function returning(context: OperationContext, args: Values<typeof backward>, hop: number): Transfer {
  const transfer = transferOf(context, args);
  demandPlace(context, transfer, hop);
  demandStep(context, transfer, hop + 1, [args.last_tx, args.last_op_index], TURNING_BACK);
  demandExpired(context, transfer);
  return transfer;
}

operations.operation('unapply_transfer', { ...backward, hop_index: integer }, (context, args) => {
  const hop = args.hop_index;
  const transfer = returning(context, args, hop);
  demandNotYet(context, transfer, unapplied, 'unapplied');
  demand(context.db.find(applied, transfer.key), 'INVALID TRANSFER: It was not applied on this chain');
  const from = neighbour(context, chainAt(transfer, hop + 1));
  const to = neighbour(context, chainAt(transfer, hop - 1));
  pass(context, from, to, assetOf(context, transfer.asset_id), transfer.amount);
  context.db.create(unapplied, transfer.key);
});

operations.operation('revert_transfer', backward, (context, args) => {
  const transfer = returning(context, args, -1);
  const { sender_id, recipient_id, asset_id, amount, hops } = transfer;
  demandNotYet(context, transfer, reverted, 'reverted');
  const from = neighbour(context, at(hops, 0));
  pass(context, from, accountOf(context, sender_id), assetOf(context, asset_id), amount);
  const target = at(hops, hops.length - 1);
  recordRemote(context, transfer, { blockchain_rid: target, account_id: recipient_id, is_input: true });
  context.db.create(reverted, transfer.key);
  context.db.delete(pending, placeOf(transfer));
});

function placeOf({ key }: Transfer) {
  return { tx_rid: key.init_tx_rid, op_index: key.init_op_index };
}
