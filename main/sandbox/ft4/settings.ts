import type { Gtv } from '../../postchain/gtv/value.ts';
import { Module } from '../dapp/module.ts';
import { boolean, gtv, integer, list, nullable, text, withDefault } from '../dapp/types.ts';

export const DAY = 24 * 60 * 60 * 1000;
const MAX_DESCRIPTORS = 200;

export const accountSettings = new Module('lib.ft4.core.accounts');

export const RateLimitSettings = accountSettings.struct('rate_limit_config', {
  active: withDefault(boolean, true),
  max_points: withDefault(integer, 10),
  recovery_time: withDefault(integer, 5000),
  points_at_account_creation: withDefault(integer, 1),
});

export const DescriptorSettings = accountSettings.struct('auth_descriptor_config', {
  max_rules: withDefault(integer, 8),
  max_number_per_account: withDefault(integer, 10),
});

const FlagSettings = accountSettings.struct('auth_flags_config', {
  mandatory: withDefault(gtv, ['A', 'T']),
  default: withDefault(nullable(gtv), null),
});

export const settingsOf = accountSettings.arguments(
  accountSettings.struct('module_args', {
    rate_limit: withDefault(RateLimitSettings, RateLimitSettings.read({}, 'lenient')),
    auth_descriptor: withDefault(DescriptorSettings, DescriptorSettings.read({}, 'lenient')),
    auth_flags: withDefault(FlagSettings, FlagSettings.read({}, 'lenient')),
  }),
  ({ rate_limit, auth_descriptor, auth_flags }) => ({
    rateLimit: rate_limit,
    descriptors: {
      ...auth_descriptor,
      max_number_per_account: Math.min(auth_descriptor.max_number_per_account, MAX_DESCRIPTORS),
    },
    mandatoryFlags: namesIn(auth_flags.mandatory),
  }),
);

/** Module arguments give names as a list, or as one text with commas. */
export function namesIn(value: Gtv): string[] {
  if (typeof value === 'string') return value.split(',').map((name) => name.trim());
  return list(text).read(value ?? [], 'lenient');
}
