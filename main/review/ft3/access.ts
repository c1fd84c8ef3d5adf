import type { Detail } from '../../../shared/review.ts';
import { accountOpenedBy } from '../../tokens/ft3/descriptor.ts';
import { FT3_ARGUMENTS } from '../../tokens/ft3/operations.ts';
import type { AccountDescriptor } from '../../tokens/tokens.ts';
import { describeChange, rightsDetail } from '../changes.ts';
import { earlyStartWarnings, holdersInWords, signerDetails } from '../descriptors.ts';
import type { Facts } from '../facts.ts';
import { defineOperation } from '../operation.ts';

export const FT3_ACCESS_OPERATIONS = [
  defineOperation({
    name: 'ft3.dev_register_account',
    args: FT3_ARGUMENTS['ft3.dev_register_account'],
    describe: ([first], { facts }) => ({
      sentence: `Open an account controlled by ${holdersInWords(first, facts)}`,
      details: [
        { label: 'Account', kind: 'id', value: accountOpenedBy(first) },
        ...ownerDetails(first, facts),
      ],
    }),
  }),
  defineOperation({
    name: 'ft3.add_auth_descriptor',
    args: FT3_ARGUMENTS['ft3.add_auth_descriptor'],
    describe: ([account, , descriptor], { facts }) => {
      const described = describeChange({ kind: 'add', descriptor }, { account, facts });
      return { ...described, warnings: [...described.warnings, ...earlyStartWarnings(descriptor)] };
    },
    right: { title: 'Give another key access' },
  }),
  defineOperation({
    name: 'ft3.delete_auth_descriptor',
    args: FT3_ARGUMENTS['ft3.delete_auth_descriptor'],
    describe: ([account, , id], context) => describeChange({ kind: 'remove', id }, { ...context, account }),
    right: { title: "End a key's access", resolver: 'itself, or a manager' },
  }),
  defineOperation({
    name: 'ft3.delete_all_auth_descriptors_exclude',
    args: FT3_ARGUMENTS['ft3.delete_all_auth_descriptors_exclude'],
    describe: ([account, keep], context) =>
      describeChange({ kind: 'removeOthers', keep }, { ...context, account }),
    right: { title: 'End the access of all other keys' },
  }),
];

export function ownerDetails(first: AccountDescriptor, facts: Facts): Detail[] {
  return [...signerDetails('Signer', first, facts), rightsDetail(first)];
}
