import { bytesToText, ensure, fail } from '../dapp/errors.ts';
import { Module } from '../dapp/module.ts';
import { boolean, bytes, list, text } from '../dapp/types.ts';
import { accounts, createAccount } from '../ft4/accounts.ts';
import { ensureAdmin } from '../ft4/admin.ts';
import { Descriptor, termsOf } from '../ft4/descriptors.ts';
import { hasSigned } from '../ft4/signatures.ts';

/** Registration by an app's own operation: the admin adds the hash of a code, and the code opens one account. */
export const vouchers = new Module('vouchers');

const issued = vouchers.entity('voucher', { hash: bytes, is_used: boolean }, { keys: [['hash']] });

vouchers.operation('add_voucher', { hash: bytes }, (context, { hash }) => {
  ensureAdmin(context);
  context.db.create(issued, { hash, is_used: false });
});

vouchers.operation(
  'register_account',
  { auth_descriptor: Descriptor, voucher_code: text },
  (context, { auth_descriptor, voucher_code }) => {
    for (const signer of termsOf(auth_descriptor).signers) {
      ensure(hasSigned(context, signer), `Transaction needs to be signed by ${bytesToText(signer)}`);
    }
    const named = `Provided voucher with code <${voucher_code}>`;
    const voucher =
      context.db.find(issued, { hash: context.hash(voucher_code) }) ?? fail(`${named} does not exist`);
    ensure(!voucher.is_used, `${named} is already used`);
    context.db.update(issued, voucher, { is_used: true });
    createAccount(context, auth_descriptor);
  },
);

vouchers.query('get_all_accounts', {}, list(bytes), ({ db }) => db.all(accounts).map(({ id }) => id));
