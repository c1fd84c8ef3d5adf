import { bytesToText } from '../dapp/errors.ts';
import { type Context, Module } from '../dapp/module.ts';
import { bigInteger, bytes, integer, text, withDefault } from '../dapp/types.ts';
import { type Account, systemAccount } from '../ft4/accounts.ts';
import { type Asset, assetOf } from '../ft4/assets.ts';

/** The name of the real chain's module, under which a wallet finds the waits in the configuration. */
export const ECONOMY = 'economy_chain';

export const economyModel = new Module(ECONOMY);

export const Network = economyModel.enum('network', ['BSC', 'ETH', 'CHR']);
export const decimal = { ...text, name: 'decimal', structure: 'decimal' };

export const settingsOf = economyModel.arguments(
  economyModel.struct('module_args', {
    asset_name: text,
    asset_symbol: text,
    asset_decimals: integer,
    pool_amount_to_mint: bigInteger,
    admin_pubkey: bytes,
    staking_withdrawal_delay_ms: integer,
    staking_delegation_delay_ms: integer,
    staking_rewards_payout_interval_ms: integer,
    staking_default_rewards_share: decimal,
    /** What each provider earns between two payouts. A real one earns by running nodes. */
    practice_provider_earnings: withDefault(bigInteger, 0n),
  }),
  (args) => args,
);

export const SYSTEM_ACCOUNTS = ['REWARD_POOL', 'DEPOSIT', 'FOUNDATION'] as const;
type SystemAccountType = (typeof SYSTEM_ACCOUNTS)[number] | 'PRACTICE_EXCHANGE';

export function systemAccountId(
  { hash, chainRid }: Pick<Context, 'hash' | 'chainRid'>,
  type: SystemAccountType,
): Uint8Array {
  return hash(type + bytesToText(chainRid));
}

export function chainAccount(context: Context, type: SystemAccountType): Account {
  return systemAccount(context, systemAccountId(context, type), type);
}

export function chrOf(context: Context): Asset {
  return assetOf(context, context.hash([settingsOf(context).asset_name, context.chainRid]));
}
