import { z } from 'zod';
import type { Descriptor } from '../../../shared/descriptors.ts';
import { AssetId, DescriptorId, SignerId } from '../../../shared/ids.ts';
import type { Detail } from '../../../shared/review.ts';
import { wire } from '../../postchain/shapes.ts';
import { descriptorArgument, newAccountId } from '../../tokens/ft4/descriptor.ts';
import { FT4_ARGUMENTS } from '../../tokens/ft4/operations.ts';
import { assetDetail } from '../assets.ts';
import { describeChange, rightsDetail } from '../changes.ts';
import { grantWarnings, holdersInWords, rightsInWords, signerDetails } from '../descriptors.ts';
import type { Facts } from '../facts.ts';
import { type Description, defineOperation } from '../operation.ts';
import { accountInWords, partyDetail } from '../words.ts';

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
    args: z.tuple([wire(DescriptorId)]),
    describe: ([id], context) => describeChange({ kind: 'remove', id }, context),
    right: { title: "End a key's access", resolver: 'itself, or a manager' },
  }),
  defineOperation({
    name: 'ft4.delete_auth_descriptors_for_signer',
    args: z.tuple([wire(SignerId)]),
    describe: ([signer], context) => describeChange({ kind: 'removeSigner', signer }, context),
    right: { title: 'End all access of a signer', resolver: 'itself, or a manager' },
  }),
  defineOperation({
    name: 'ft4.delete_all_auth_descriptors_except_main',
    args: z.tuple([]),
    describe: (_, context) => describeChange({ kind: 'removeOthers' }, context),
    right: { title: 'Sign out everywhere', resolver: 'main only' },
  }),
  defineOperation({
    name: 'ft4.renew_subscription',
    args: z.tuple([wire(AssetId).nullable()]),
    describe: ([asset], { account, facts }) => ({
      sentence: `Pay the chain's price for one more period of the subscription of ${accountInWords(account, facts)}`,
      details: [
        ...(account === undefined ? [] : [partyDetail('Account', account, facts)]),
        ...(asset === null ? [] : [assetDetail(asset)]),
      ],
    }),
    right: { title: 'Pay for the subscription' },
  }),
  // The strategy just before it says what is registered, and how.
  defineOperation({
    name: 'ft4.register_account',
    args: z.tuple([]),
    describe: () => null,
  }),
  defineOperation({
    name: 'ft4.ras_open',
    args: FT4_ARGUMENTS['ft4.ras_open'],
    describe: ([main, login], { facts }) => opening('', main, login, facts),
  }),
  defineOperation({
    name: 'ft4.ras_transfer_open',
    args: FT4_ARGUMENTS['ft4.ras_transfer_open'],
    describe: ([main, login], { facts }) => opening(', and claim its deposit', main, login, facts),
  }),
  defineOperation({
    name: 'ft4.ras_transfer_fee',
    args: FT4_ARGUMENTS['ft4.ras_transfer_fee'],
    describe: ([asset, main, login], { facts }) =>
      opening(", and pay the chain's fee from its deposit", main, login, facts, assetDetail(asset)),
  }),
  defineOperation({
    name: 'ft4.ras_transfer_subscription',
    args: FT4_ARGUMENTS['ft4.ras_transfer_subscription'],
    describe: ([asset, main, login], { facts }) =>
      opening(', and pay its first subscription from its deposit', main, login, facts, assetDetail(asset)),
  }),
  defineOperation({
    name: 'ft4.admin.register_account',
    args: z.tuple([descriptorArgument]),
    describe: ([main], { facts }) => opening(", as the chain's admin", main, null, facts),
  }),
];

function opening(
  how: string,
  main: Descriptor,
  login: Descriptor | null,
  facts: Facts,
  ...more: Detail[]
): Description {
  const andLogin = login ? `. Let ${holdersInWords(login, facts)} ${rightsInWords(login)}` : '';
  return {
    sentence: `Open an account controlled by ${holdersInWords(main, facts)}${how}${andLogin}`,
    details: [
      { label: 'Account', kind: 'id', value: newAccountId(main) },
      ...signerDetails('Main signer', main, facts),
      rightsDetail(main),
      ...(login ? signerDetails('Login signer', login, facts) : []),
      ...more,
    ],
    warnings: login ? grantWarnings(login, facts) : [],
  };
}
