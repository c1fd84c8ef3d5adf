import { bytesToText, ensure, fail } from '../dapp/errors.ts';
import { type Context, ExtensionPoint, Module, type OperationContext } from '../dapp/module.ts';
import { bigInteger, bytes, integer } from '../dapp/types.ts';
import { type Account, accounts } from './accounts.ts';
import { type Asset, amountText, assetOf, burn, move } from './assets.ts';
import { authenticatedOperation } from './auth.ts';

const MAX_RECIPIENT_SIZE = 1024;

export const transfers = new Module('lib.ft4.external.assets', 'ft4');

/** Runs before `ft4.transfer` pays an account, and may refuse. */
export const beforeTransfer = new ExtensionPoint<(context: OperationContext, recipient: Account) => void>();

type Sender = Record<'sender_blockchain_rid' | 'sender_id', Uint8Array>;

/** Where money waits that was sent to an id with no account yet. The caller moves it in and out. */
export const depositPools = new ExtensionPoint<{
  account(context: Context): Account;
  deposit(
    context: OperationContext,
    parties: Sender & { recipient_id: Uint8Array },
    asset: Asset,
    amount: bigint,
  ): void;
  /** The operations that made the deposits which this operation paid to their new account. */
  claimedBy(context: Context, txRid: Uint8Array, opIndex: number): { tx_rid: Uint8Array; op_index: number }[];
  /** Ends the wait of what that operation sent, if its time is up. */
  release(
    context: OperationContext,
    from: Sender,
    txRid: Uint8Array,
    opIndex: number,
  ): { asset: Asset; amount: bigint };
}>();

export function depositPoolFor(context: Context, recipientId: Uint8Array) {
  return (
    depositPools.of(context)[0] ??
    fail(
      `INVALID RECIPIENT: Account <${bytesToText(recipientId)}> does not exist and creating accounts on transfer ` +
        'is not configured',
    )
  );
}

export function checkRecipientId({ length }: Uint8Array): void {
  ensure(
    length <= MAX_RECIPIENT_SIZE,
    `INVALID RECIPIENT: Recipient ID cannot be longer than ${MAX_RECIPIENT_SIZE} bytes`,
  );
}

export const transferParameters = { recipient_id: bytes, asset_id: bytes, amount: bigInteger };

authenticatedOperation(transfers, 'transfer', {
  parameters: transferParameters,
  flags: ['T'],
  message(context, { recipient_id, asset_id, amount }) {
    const asset = assetOf(context, asset_id);
    return (
      `\nto transfer ${amountText(amount, asset)} ${asset.name}\n(id: ${bytesToText(asset_id)})\n\n` +
      `from:\n{account_id}\n\nto:\n${bytesToText(recipient_id)}`
    );
  },
  run(context, { recipient_id, asset_id, amount }, { account: sender }) {
    checkRecipientId(recipient_id);
    const asset = assetOf(context, asset_id);
    const recipient = context.db.find(accounts, { id: recipient_id });
    if (recipient) {
      for (const check of beforeTransfer.of(context)) check(context, recipient);
      return move(context, sender, recipient, asset, amount);
    }
    const room = depositPoolFor(context, recipient_id);
    move(context, sender, room.account(context), asset, amount);
    room.deposit(
      context,
      { sender_blockchain_rid: context.chainRid, sender_id: sender.id, recipient_id },
      asset,
      amount,
    );
  },
});

authenticatedOperation(transfers, 'recall_unclaimed_transfer', {
  parameters: { transfer_tx_rid: bytes, transfer_op_index: integer },
  flags: ['T'],
  message: (_, args) =>
    `\nto recall transfer in transaction ${bytesToText(args.transfer_tx_rid)} with op index ${args.transfer_op_index}`,
  run(context, args, { account }) {
    const room = depositPools.of(context)[0] ?? fail('RECALL ERROR: No pending transfer found');
    const from = { sender_blockchain_rid: context.chainRid, sender_id: account.id };
    const { asset, amount } = room.release(context, from, args.transfer_tx_rid, args.transfer_op_index);
    move(context, room.account(context), account, asset, amount);
  },
});

authenticatedOperation(transfers, 'burn', {
  parameters: { asset_id: bytes, amount: bigInteger },
  flags: ['T'],
  message(context, { asset_id, amount }) {
    const asset = assetOf(context, asset_id);
    return `\nto burn ${amountText(amount, asset)} ${asset.name}\n\nfrom:\n{account_id}`;
  },
  run: (context, { asset_id, amount }, { account }) =>
    burn(context, account, assetOf(context, asset_id), amount),
});
