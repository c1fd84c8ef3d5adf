import { demand, fail, shown } from '../dapp/failure.ts';
import { ExtensionPoint, Module, type OperationContext } from '../dapp/module.ts';
import { bigInteger, bytes, integer } from '../dapp/types.ts';
import { type Account, accounts } from './accounts.ts';
import { type Asset, amountText, assetOf, burn, move } from './assets.ts';
import { guardedOperation } from './auth.ts';

const MAX_RECIPIENT_SIZE = 1024;

export const transfers = new Module('lib.ft4.external.assets', 'ft4');

/** Runs before `ft4.transfer` pays an account, and may refuse. */
export const beforeTransfer = new ExtensionPoint<(context: OperationContext, recipient: Account) => void>();

/** Where money waits that was sent to an id with no account yet. */
export const waitingRooms = new ExtensionPoint<{
  deposit(
    context: OperationContext,
    sender: Account,
    recipientId: Uint8Array,
    asset: Asset,
    amount: bigint,
  ): void;
  recall(context: OperationContext, sender: Account, txRid: Uint8Array, opIndex: number): void;
}>();

export const transferParameters = { recipient_id: bytes, asset_id: bytes, amount: bigInteger };

guardedOperation(transfers, 'transfer', {
  parameters: transferParameters,
  flags: ['T'],
  message(context, { recipient_id, asset_id, amount }) {
    const asset = assetOf(context, asset_id);
    return (
      `\nto transfer ${amountText(amount, asset)} ${asset.name}\n(id: ${shown(asset_id)})\n\n` +
      `from:\n{account_id}\n\nto:\n${shown(recipient_id)}`
    );
  },
  run(context, { recipient_id, asset_id, amount }, { account: sender }) {
    demand(
      recipient_id.length <= MAX_RECIPIENT_SIZE,
      `INVALID RECIPIENT: Recipient ID cannot be longer than ${MAX_RECIPIENT_SIZE} bytes`,
    );
    const asset = assetOf(context, asset_id);
    const recipient = context.db.find(accounts, { id: recipient_id });
    if (recipient) {
      for (const check of beforeTransfer.of(context)) check(context, recipient);
      return move(context, sender, recipient, asset, amount);
    }
    const room =
      waitingRooms.of(context)[0] ??
      fail(
        `INVALID RECIPIENT: Account <${shown(recipient_id)}> does not exist and creating accounts on transfer ` +
          'is not configured',
      );
    room.deposit(context, sender, recipient_id, asset, amount);
  },
});

guardedOperation(transfers, 'recall_unclaimed_transfer', {
  parameters: { transfer_tx_rid: bytes, transfer_op_index: integer },
  flags: ['T'],
  message: (_, args) =>
    `\nto recall transfer in transaction ${shown(args.transfer_tx_rid)} with op index ${args.transfer_op_index}`,
  run(context, args, { account }) {
    const room = waitingRooms.of(context)[0] ?? fail('RECALL ERROR: No pending transfer found');
    room.recall(context, account, args.transfer_tx_rid, args.transfer_op_index);
  },
});

guardedOperation(transfers, 'burn', {
  parameters: { asset_id: bytes, amount: bigInteger },
  flags: ['T'],
  message(context, { asset_id, amount }) {
    const asset = assetOf(context, asset_id);
    return `\nto burn ${amountText(amount, asset)} ${asset.name}\n\nfrom:\n{account_id}`;
  },
  run: (context, { asset_id, amount }, { account }) =>
    burn(context, account, assetOf(context, asset_id), amount),
});
