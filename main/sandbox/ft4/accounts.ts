import { at, bytesToText, fail } from '../dapp/errors.ts';
import { type Context, Module } from '../dapp/module.ts';
import type { Row } from '../dapp/tables.ts';
import { bytes, text } from '../dapp/types.ts';
import { type Descriptor, setMainDescriptor, termsOf } from './descriptors.ts';
import { grantFirstPoints } from './rate-limit.ts';

export const accountModel = new Module('lib.ft4.core.accounts', 'ft4');

export const accounts = accountModel.entity(
  'account',
  { id: bytes, type: text },
  { keys: [['id']], indexes: [['type']] },
);
export type Account = Row<typeof accounts>;

export function accountOf({ db }: Context, id: Uint8Array): Account {
  return db.find(accounts, { id }) ?? fail(`MISSING ACCOUNT: Account not found: ${bytesToText(id)}`);
}

/** The signers alone decide the id: flags, threshold and their order play no part. */
export function accountIdFor({ hash }: Pick<Context, 'hash'>, main: Descriptor): Uint8Array {
  const { signers } = termsOf(main);
  return hash(signers.length === 1 ? at(signers, 0) : signers.toSorted(Buffer.compare));
}

export function createAccount(context: Context, main: Descriptor): Account {
  const account = context.db.create(accounts, { id: accountIdFor(context, main), type: 'FT4_USER' });
  setMainDescriptor(context, account, main);
  grantFirstPoints(context, account);
  return account;
}

/** An account that no key controls, made when it is first needed. */
export function systemAccount({ db }: Context, id: Uint8Array, type: string): Account {
  return db.find(accounts, { id }) ?? db.create(accounts, { id, type });
}
