import { z } from 'zod';
import { FT4_ARGUMENTS } from '../../tokens/ft4/operations.ts';
import { describeChange } from '../changes.ts';
import { defineOperation } from '../operation.ts';

export const FT4_ACCESS_OPERATIONS = [
  defineOperation({
    name: 'ft4.ft_auth',
    args: FT4_ARGUMENTS['ft4.ft_auth'],
    describe: () => null,
  }),
  defineOperation({
    name: 'ft4.evm_auth',
    args: FT4_ARGUMENTS['ft4.evm_auth'],
    describe: () => null,
  }),
  defineOperation({
    name: 'ft4.evm_signatures',
    args: FT4_ARGUMENTS['ft4.evm_signatures'],
    describe: () => null,
  }),
  defineOperation({
    name: 'ft4.add_auth_descriptor',
    args: FT4_ARGUMENTS['ft4.add_auth_descriptor'],
    describe: ([descriptor], context) => describeChange({ kind: 'add', descriptor }, context),
    right: { title: 'Give another key access' },
  }),
  defineOperation({
    name: 'ft4.update_main_auth_descriptor',
    args: FT4_ARGUMENTS['ft4.update_main_auth_descriptor'],
    describe: ([descriptor], context) => describeChange({ kind: 'replaceMain', descriptor }, context),
    right: { title: 'Replace the main key', resolver: 'main only' },
  }),
  defineOperation({
    name: 'ft4.delete_auth_descriptor',
    args: FT4_ARGUMENTS['ft4.delete_auth_descriptor'],
    describe: ([id], context) => describeChange({ kind: 'remove', id }, context),
    right: { title: "End a key's access", resolver: 'itself, or a manager' },
  }),
  defineOperation({
    name: 'ft4.delete_auth_descriptors_for_signer',
    args: FT4_ARGUMENTS['ft4.delete_auth_descriptors_for_signer'],
    describe: ([signer], context) => describeChange({ kind: 'removeSigner', signer }, context),
    right: { title: 'End all access of a signer', resolver: 'itself, or a manager' },
  }),
  defineOperation({
    name: 'ft4.delete_all_auth_descriptors_except_main',
    args: z.tuple([]),
    describe: (_, context) => describeChange({ kind: 'removeOthers' }, context),
    right: { title: 'Sign out everywhere', resolver: 'main only' },
  }),
];
