import { equalBytes } from '../../../shared/bytes.ts';
import { bytesToText } from '../dapp/errors.ts';
import { type Context, Module, type OperationContext } from '../dapp/module.ts';
import { bytes } from '../dapp/types.ts';
import { type authenticate, authenticatedOperation } from './auth.ts';
import {
  addDescriptor,
  Descriptor,
  deleteDescriptor,
  descriptorOf,
  descriptors,
  hasFlags,
  isMain,
  namesSigner,
  type StoredDescriptor,
  setMainDescriptor,
  termsOf,
} from './descriptors.ts';
import { checkConsent, evmMessage } from './signatures.ts';

export const accountOperations = new Module('lib.ft4.external.accounts', 'ft4');

const canManage = (descriptor: Descriptor) => hasFlags(descriptor, ['A']);
const flagsOf = (descriptor: Descriptor) => JSON.stringify(termsOf(descriptor).flags);

function onlyMain(context: Context, _args: unknown, candidates: StoredDescriptor[]) {
  return candidates.find((candidate) => isMain(context, candidate));
}

/** New signers sign the operation's own message, always with the counter 0. */
function checkNewSigners(
  context: OperationContext,
  added: Descriptor,
  caller: ReturnType<typeof authenticate>,
) {
  const ids = { account_id: caller.account.id, auth_descriptor_id: caller.descriptor.id };
  checkConsent(context, [added], evmMessage(context, ids, 0));
}

authenticatedOperation(accountOperations, 'delete_auth_descriptor', {
  parameters: { auth_descriptor_id: bytes },
  flags: [],
  message: (_, args) =>
    `\nto delete auth descriptor:\n${bytesToText(args.auth_descriptor_id)}\n\nfrom account\n{account_id}`,
  choose: (_, args, candidates) =>
    candidates.find(({ id }) => equalBytes(id, args.auth_descriptor_id)) ?? candidates.find(canManage),
  run(context, { auth_descriptor_id }, { account, deleted }) {
    if (deleted.some(({ id }) => equalBytes(id, auth_descriptor_id))) return;
    deleteDescriptor(context, descriptorOf(context, account, auth_descriptor_id));
  },
});

authenticatedOperation(accountOperations, 'delete_auth_descriptors_for_signer', {
  parameters: { signer: bytes },
  flags: [],
  message: (_, { signer }) =>
    `\nto delete all auth descriptor for signer:\n${bytesToText(signer)}\n\nfrom account\n{account_id}`,
  choose: (_, { signer }, candidates) =>
    candidates.find((own) => own.auth_type === 'S' && namesSigner(own, signer)) ?? candidates.find(canManage),
  run(context, { signer }, { account }) {
    for (const descriptor of context.db.all(descriptors, { account: account.rowid })) {
      if (namesSigner(descriptor, signer)) deleteDescriptor(context, descriptor);
    }
  },
});

authenticatedOperation(accountOperations, 'delete_all_auth_descriptors_except_main', {
  parameters: {},
  flags: ['A'],
  message: () => '\nto delete all auth descriptors except main\nfrom account:\n{account_id}',
  choose: onlyMain,
  run(context, _, { account }) {
    for (const descriptor of context.db.all(descriptors, { account: account.rowid })) {
      if (!isMain(context, descriptor)) deleteDescriptor(context, descriptor);
    }
  },
});

authenticatedOperation(accountOperations, 'add_auth_descriptor', {
  parameters: { new_desc: Descriptor },
  flags: ['A'],
  message: (_, { new_desc }) =>
    `\nto add auth descriptor\nwith flags:\n${flagsOf(new_desc)}\n\nto account:\n{account_id}`,
  run(context, { new_desc }, caller) {
    checkNewSigners(context, new_desc, caller);
    addDescriptor(context, caller.account, new_desc);
  },
});

authenticatedOperation(accountOperations, 'update_main_auth_descriptor', {
  parameters: { new_desc: Descriptor },
  flags: ['A'],
  message: (_, { new_desc }) =>
    ` to\nset new main auth descriptor\n\nwith flags:\n${flagsOf(new_desc)}\n\n` +
    `and signers:\n[${termsOf(new_desc).signers.map(bytesToText).join(', ')}]\n\nof account:\n{account_id}`,
  choose: onlyMain,
  run(context, { new_desc }, caller) {
    checkNewSigners(context, new_desc, caller);
    setMainDescriptor(context, caller.account, new_desc);
  },
});
