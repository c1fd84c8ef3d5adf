import { ensure, fail } from '../dapp/errors.ts';
import { type Context, Module } from '../dapp/module.ts';
import type { Row } from '../dapp/tables.ts';
import { boolean, bytes, integer, list, nullable, text } from '../dapp/types.ts';
import { hasSigned } from '../ft4/signatures.ts';
import { decimal, ECONOMY, settingsOf } from './model.ts';

export const providerModel = new Module(ECONOMY);

const Tier = providerModel.enum('provider_tier', ['DAPP_PROVIDER', 'NODE_PROVIDER']);

export const providerFields = {
  pubkey: bytes,
  name: text,
  url: text,
  system: boolean,
  tier: Tier,
  active: boolean,
};

export const providers = providerModel.entity(
  'provider',
  { ...providerFields, share: decimal, next_share: decimal, next_share_at: integer },
  { keys: [['pubkey']] },
);
export type Provider = Row<typeof providers>;

export function providerOf({ db }: Context, pubkey: Uint8Array): Provider {
  return db.find(providers, { pubkey }) ?? fail('No provider for this public key.');
}

export function activeProviders({ db }: Context): Provider[] {
  return db.all(providers, { active: true, tier: 'NODE_PROVIDER' });
}

/** The part of its own earnings that a provider passes on to those who stake with it. */
export function shareOf({ time }: Context, { share, next_share, next_share_at }: Provider): string {
  return time >= next_share_at ? next_share : share;
}

providerModel.operation(
  'update_provider_staking_rewards_share',
  { my_pubkey: bytes, staking_rewards_share: decimal },
  (context, { my_pubkey, staking_rewards_share: next_share }) => {
    ensure(hasSigned(context, my_pubkey), 'Operation must be signed by the provider');
    ensure(/^(?:0(?:\.\d+)?|1)$/.test(next_share), 'The share must be between 0 and 1');
    const provider = providerOf(context, my_pubkey);
    context.db.update(providers, provider, {
      share: shareOf(context, provider),
      next_share,
      next_share_at: context.time + settingsOf(context).staking_delegation_delay_ms,
    });
  },
);

providerModel.query(
  'staking_provider_staking_rewards_share',
  { provider_pubkey: bytes },
  decimal,
  (context, { provider_pubkey }) => shareOf(context, providerOf(context, provider_pubkey)),
);

const ProviderData = providerModel.struct('provider_data', {
  pubkey: bytes,
  system: boolean,
  tier: Tier,
  active: boolean,
  name: text,
  url: text,
  staking_rewards_share: decimal,
  pending_provider_staking_rewards_share: nullable(decimal),
  pending_provider_staking_rewards_share_scheduled_at: nullable(integer),
});

providerModel.query('get_active_node_providers', {}, list(ProviderData), (context) =>
  activeProviders(context).map((provider) => {
    const { rowid, share, next_share, next_share_at, ...listed } = provider;
    const isPending = context.time < next_share_at;
    return {
      ...listed,
      staking_rewards_share: shareOf(context, provider),
      pending_provider_staking_rewards_share: isPending ? next_share : null,
      pending_provider_staking_rewards_share_scheduled_at: isPending ? next_share_at : null,
    };
  }),
);
