import type { Descriptor } from '../../../shared/descriptors.ts';
import type { Detail } from '../../../shared/review.ts';
import { newAccountId } from '../../tokens/ft4/descriptor.ts';
import { FT4_ARGUMENTS } from '../../tokens/ft4/operations.ts';
import { assetDetail } from '../assets.ts';
import { describeChange, rightsDetail } from '../changes.ts';
import { type Description, describer } from '../describer.ts';
import { grantWarnings, holdersInWords, rightsInWords, signerDetails } from '../descriptors.ts';
import type { Facts } from '../facts.ts';
import { accountInWords, partyDetail } from '../words.ts';

export const ACCESS_DESCRIBERS = {
  'ft4.ft_auth': describer(FT4_ARGUMENTS['ft4.ft_auth'], () => null),
  'ft4.evm_auth': describer(FT4_ARGUMENTS['ft4.evm_auth'], () => null),
  'ft4.evm_signatures': describer(FT4_ARGUMENTS['ft4.evm_signatures'], () => null),

  'ft4.add_auth_descriptor': describer(FT4_ARGUMENTS['ft4.add_auth_descriptor'], ([descriptor], scene) =>
    describeChange({ kind: 'add', descriptor }, scene),
  ),
  'ft4.update_main_auth_descriptor': describer(
    FT4_ARGUMENTS['ft4.update_main_auth_descriptor'],
    ([descriptor], scene) => describeChange({ kind: 'replaceMain', descriptor }, scene),
  ),
  'ft4.delete_auth_descriptor': describer(FT4_ARGUMENTS['ft4.delete_auth_descriptor'], ([id], scene) =>
    describeChange({ kind: 'remove', id }, scene),
  ),
  'ft4.delete_auth_descriptors_for_signer': describer(
    FT4_ARGUMENTS['ft4.delete_auth_descriptors_for_signer'],
    ([signer], scene) => describeChange({ kind: 'removeSigner', signer }, scene),
  ),
  'ft4.delete_all_auth_descriptors_except_main': describer(
    FT4_ARGUMENTS['ft4.delete_all_auth_descriptors_except_main'],
    (_, scene) => describeChange({ kind: 'removeOthers' }, scene),
  ),

  'ft4.renew_subscription': describer(
    FT4_ARGUMENTS['ft4.renew_subscription'],
    ([asset], { account, facts }) => ({
      sentence: `Pay the chain's price for one more period of the subscription of ${accountInWords(account, facts)}`,
      details: [
        ...(account === undefined ? [] : [partyDetail('Account', account, facts)]),
        ...(asset === null ? [] : [assetDetail(asset)]),
      ],
    }),
  ),

  // The strategy just before it says what is registered, and how.
  'ft4.register_account': describer(FT4_ARGUMENTS['ft4.register_account'], () => null),

  'ft4.ras_open': describer(FT4_ARGUMENTS['ft4.ras_open'], ([main, login], { facts }) =>
    opening('', main, login, facts),
  ),
  'ft4.ras_transfer_open': describer(FT4_ARGUMENTS['ft4.ras_transfer_open'], ([main, login], { facts }) =>
    opening(', and claim its deposit', main, login, facts),
  ),
  'ft4.ras_transfer_fee': describer(
    FT4_ARGUMENTS['ft4.ras_transfer_fee'],
    ([asset, main, login], { facts }) =>
      opening(", and pay the chain's fee from its deposit", main, login, facts, assetDetail(asset)),
  ),
  'ft4.ras_transfer_subscription': describer(
    FT4_ARGUMENTS['ft4.ras_transfer_subscription'],
    ([asset, main, login], { facts }) =>
      opening(', and pay its first subscription from its deposit', main, login, facts, assetDetail(asset)),
  ),
  'ft4.admin.register_account': describer(FT4_ARGUMENTS['ft4.admin.register_account'], ([main], { facts }) =>
    opening(", as the chain's admin", main, null, facts),
  ),
};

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
