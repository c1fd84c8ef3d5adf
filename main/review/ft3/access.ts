import type { Detail } from '../../../shared/review.ts';
import { accountOpenedBy } from '../../tokens/ft3/descriptor.ts';
import { FT3_ARGUMENTS } from '../../tokens/ft3/operations.ts';
import type { AccountDescriptor } from '../../tokens/tokens.ts';
import { describeChange, rightsDetail } from '../changes.ts';
import { describer } from '../describer.ts';
import { earlyStartWarnings, holdersInWords, signerDetails } from '../descriptors.ts';
import type { Facts } from '../facts.ts';

export const FT3_ACCESS_DESCRIBERS = {
  'ft3.dev_register_account': describer(FT3_ARGUMENTS['ft3.dev_register_account'], ([first], { facts }) => ({
    sentence: `Open an account controlled by ${holdersInWords(first, facts)}`,
    details: [{ label: 'Account', kind: 'id', value: accountOpenedBy(first) }, ...ownerDetails(first, facts)],
  })),

  'ft3.add_auth_descriptor': describer(
    FT3_ARGUMENTS['ft3.add_auth_descriptor'],
    ([account, , descriptor], { facts }) => {
      const described = describeChange({ kind: 'add', descriptor }, { account, facts });
      return { ...described, warnings: [...described.warnings, ...earlyStartWarnings(descriptor)] };
    },
  ),

  'ft3.delete_auth_descriptor': describer(
    FT3_ARGUMENTS['ft3.delete_auth_descriptor'],
    ([account, , id], { facts }) => describeChange({ kind: 'remove', id }, { account, facts }),
  ),

  'ft3.delete_all_auth_descriptors_exclude': describer(
    FT3_ARGUMENTS['ft3.delete_all_auth_descriptors_exclude'],
    ([account, keep], { facts }) => describeChange({ kind: 'removeOthers', keep }, { account, facts }),
  ),
};

export function ownerDetails(first: AccountDescriptor, facts: Facts): Detail[] {
  return [...signerDetails('Signer', first, facts), rightsDetail(first)];
}
