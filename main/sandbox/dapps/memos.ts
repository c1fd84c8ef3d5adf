import { ensure } from '../dapp/errors.ts';
import { type Context, Module } from '../dapp/module.ts';
import { operationArguments } from '../dapp/records.ts';
import { boolean, bytes, text } from '../dapp/types.ts';
import { authenticate } from '../ft4/auth.ts';
import { authHandlers } from '../ft4/handlers.ts';
import { beforeTransfer, transferParameters } from '../ft4/transfers.ts';

const MAX_LENGTH = 50;
/** The order is: memo, auth operation, transfer. */
const MEMO_OFFSET = 2;

/** The add-on by which an account, such as an exchange's, demands a memo with every transfer to it. */
export const memos = new Module('memos');

const memoRequirements = memos.entity('memo_requirement', { account_id: bytes }, { keys: [['account_id']] });

export function requiresMemo({ db }: Context, account_id: Uint8Array): boolean {
  return db.find(memoRequirements, { account_id }) !== undefined;
}

memos.query('does_account_require_memo', { account_id: bytes }, boolean, (context, { account_id }) =>
  requiresMemo(context, account_id),
);

authHandlers.extend(memos, { scope: 'enable_transfer_memo', flags: ['A'] });
memos.operation('enable_transfer_memo', {}, (context) => {
  const { account } = authenticate(context);
  if (!requiresMemo(context, account.id)) context.db.create(memoRequirements, { account_id: account.id });
});

authHandlers.extend(memos, { scope: 'disable_transfer_memo', flags: ['A'] });
memos.operation('disable_transfer_memo', {}, (context) =>
  context.db.delete(memoRequirements, { account_id: authenticate(context).account.id }),
);

memos.operation('memo', { text }, (context, { text: memo }) => {
  ensure(memo.length >= 1 && memo.length <= MAX_LENGTH, `A memo must have 1 to ${MAX_LENGTH} characters`);
  const transfer = context.operations[context.index + MEMO_OFFSET];
  ensure(transfer?.name === 'ft4.transfer', 'A memo must be followed by an auth operation and ft4.transfer');
  const { recipient_id } = operationArguments(transferParameters, transfer.args);
  ensure(requiresMemo(context, recipient_id), 'The recipient does not require a memo');
});

beforeTransfer.extend(memos, (context, recipient) => {
  const hasMemo = context.operations[context.index - MEMO_OFFSET]?.name === 'memo';
  ensure(hasMemo || !requiresMemo(context, recipient.id), 'The recipient requires a memo');
});
