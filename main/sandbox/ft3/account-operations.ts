import { Module } from '../dapp/module.ts';
import { addDescriptor, authenticate, Descriptor, deleteDescriptor, descriptors } from './accounts.ts';
import { bytes } from './types.ts';

export const accountOperations = new Module('lib.ft3.account.operations', 'ft3');

const authParameters = { account_id: bytes, auth_descriptor_id: bytes };

accountOperations.operation(
  'delete_auth_descriptor',
  { ...authParameters, delete_descriptor_id: bytes },
  (context, { account_id: account, auth_descriptor_id, delete_descriptor_id: descriptor_id }) => {
    const isItself = Buffer.compare(auth_descriptor_id, descriptor_id) === 0;
    authenticate(context, account, auth_descriptor_id, isItself ? [] : ['A']);
    deleteDescriptor(context, context.db.get(descriptors, { account, descriptor_id }));
  },
);

accountOperations.operation('delete_all_auth_descriptors_exclude', authParameters, (context, args) => {
  authenticate(context, args.account_id, args.auth_descriptor_id, ['A']);
  for (const row of context.db.all(descriptors, { account: args.account_id })) {
    if (Buffer.compare(row.descriptor_id, args.auth_descriptor_id) !== 0) deleteDescriptor(context, row);
  }
});

accountOperations.operation(
  'add_auth_descriptor',
  { account_id: bytes, auth_id: bytes, new_desc: Descriptor },
  (context, { account_id, auth_id, new_desc }) => {
    authenticate(context, account_id, auth_id, ['A']);
    addDescriptor(context, account_id, new_desc);
  },
);
