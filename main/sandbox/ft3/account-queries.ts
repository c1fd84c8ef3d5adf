import { encodeGtv } from '../../postchain/gtv/encode.ts';
import { fail } from '../dapp/errors.ts';
import { Module } from '../dapp/module.ts';
import { tuple } from '../dapp/records.ts';
import { boolean, list, nullable, text } from '../dapp/types.ts';
import { accounts, Descriptor, descriptors, idOf, participants } from './accounts.ts';
import { rulesHold } from './rules.ts';
import { bytes } from './types.ts';

export const accountQueries = new Module('lib.ft3.account', 'ft3');

const outsideOperation = (name: string) => () =>
  fail(`System function 'op_context.${name}': Operation context not available`);

accountQueries.query(
  'is_auth_descriptor_valid',
  { account_id: bytes, auth_descriptor_id: bytes },
  boolean,
  ({ db }, { account_id, auth_descriptor_id }) => {
    const { rules, uses } = db.get(descriptors, { account: account_id, descriptor_id: auth_descriptor_id });
    return rulesHold(rules, {
      block_height: outsideOperation('block_height'),
      block_time: outsideOperation('last_block_time'),
      op_count: () => uses + 1,
    });
  },
);

accountQueries.query(
  'get_account_auth_descriptors',
  { id: bytes },
  list(tuple({ id: bytes, type: text, args: bytes })),
  ({ db }, { id }) =>
    db
      .all(descriptors, { account: id })
      .map((row) => ({ id: row.descriptor_id, type: row.auth_type, args: encodeGtv(row.args) })),
);

accountQueries.query(
  'get_account_by_id',
  { id: bytes },
  nullable(bytes),
  ({ db }, where) => db.find(accounts, where)?.id ?? null,
);

accountQueries.query(
  'get_account_by_auth_descriptor',
  { auth_descriptor: Descriptor },
  nullable(bytes),
  (context, args) => context.db.find(accounts, { id: idOf(context, args.auth_descriptor) })?.id ?? null,
);

// An account is listed once for each of its descriptors that has the key.
accountQueries.query('get_accounts_by_participant_id', { id: bytes }, list(bytes), ({ db }, where) =>
  db.all(participants, where).map(({ descriptor }) => db.get(descriptors, { rowid: descriptor }).account),
);

accountQueries.query(
  'get_accounts_by_auth_descriptor_id',
  { descriptor_id: bytes },
  list(bytes),
  ({ db }, where) => db.all(descriptors, where).map(({ account }) => account),
);
