import type { Asset } from './assets.ts';
import { type SignerId, shortId } from './ids.ts';

/** The operation that stakes. */
export const STAKE = 'staking_deposit_native';

export const STAKING_CHANGED =
  'Staking on this chain has changed since this version of Latchkey was made, so Latchkey neither shows nor offers it. Any stake is still on the chain. Look for a newer version.';

/** Where CHR can be staked. Stake on Ethereum and BSC lies in contracts there, and the economy chain only mirrors it. */
export const STAKE_NETWORKS = { CHR: 'Chromia', ETH: 'Ethereum', BSC: 'BNB Smart Chain' };
export type StakeNetwork = keyof typeof STAKE_NETWORKS;

export interface StakePart {
  network: StakeNetwork;
  amount: bigint;
  /** Without one it earns nothing. */
  provider: SignerId | null;
  /** When it is paid back, if that has been asked for. Until then it counts as staked. */
  withdrawalAt: number | null;
}

export interface Stake {
  asset: Asset;
  /** One for each network on which something is staked. */
  parts: StakePart[];
  /** A coming change of provider, or with no `provider` the end of having one. It `isDropped` if that provider is gone. */
  change: { provider: SignerId | null; at: number; isDropped: boolean } | null;
}

/** Null on a chain without staking. `changed` where the chain's staking is not the one that the wallet knows. */
export type StakeReading = ({ kind: 'stake' } & Stake) | { kind: 'changed' } | null;

/** One of those who run Chromia's nodes. Its `name` and `url` are its own words. */
export interface Provider {
  key: SignerId;
  name: string;
  url: string;
  /** The part of its own earnings that it passes on, from 0 to 1. */
  share: number;
  nextShare: { share: number; at: number } | null;
}

/** In milliseconds. Null where the chain's configuration does not tell. */
export type StakingWaits = Record<'withdrawal' | 'change' | 'reward', number | null>;

/** The part that lies on the economy chain itself. No other can be added to or withdrawn there. */
export function nativePart({ parts }: Stake): StakePart | undefined {
  return parts.find(({ network }) => network === 'CHR');
}

/** The provider that the stake has or is about to have, which adding to it leaves alone. */
export function keptProvider(stake: Stake): SignerId | null {
  const present = nativePart(stake)?.provider ?? null;
  return (present && !stake.change?.isDropped && stake.change?.provider) || present;
}

/** Names are not unique, so wherever one is chosen its key is shown too. */
export function providerName(key: SignerId, active: Provider[]): string {
  const name = active.find((each) => each.key === key)?.name;
  return name ? `“${name}”` : `provider ${shortId(key)}`;
}

export function formatPercent(fraction: number): string {
  return `${Number((fraction * 100).toFixed(2))}%`;
}
