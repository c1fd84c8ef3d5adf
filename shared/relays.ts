import type { Failure } from './errors.ts';

/** A CometBFT validator. Its ed25519 key is upper-case hex. */
export interface Validator {
  key: string;
  power: number;
}

export interface Relay extends Validator {
  name: string;
  url: string;
}

/** The relays of one CometBFT chain. Their keys are pinned: nothing that others sign is believed. */
export interface RelaySet {
  name: string;
  chainId: string;
  relays: Relay[];
}

export interface SetHealth {
  relays: RelayHealth[];
  canCommit: boolean;
}

export interface RelayHealth {
  name: string;
  /** Null if it gave none. */
  height: number | null;
  /** Null if it is healthy. */
  trouble: Failure | null;
}

/** In the order in which a broadcast goes through them. */
export const STAGES = ['accepting', 'checking', 'asking', 'sending', 'verifying'] as const;

/** `unknown` is no end: the batch is signed and out, and may still commit. */
export type Stage = (typeof STAGES)[number] | 'committed' | 'failed' | 'unknown';

/** What one relay has done for a broadcast. Only `signed` is proven. */
export type RelayProgress = { name: string } & (
  | { state: 'waiting' | 'healthy' | 'accepted' | 'received' | 'signed' }
  | { state: 'down' | 'refused'; cause: Failure }
);

/** Whether these relays are enough: most of the set, and more than two thirds of its voting power. */
export function isQuorum({ relays }: RelaySet, isAmong: (relay: Relay, index: number) => boolean): boolean {
  const among = relays.filter(isAmong);
  return 2 * among.length > relays.length && 3 * powerOf(among) > 2 * powerOf(relays);
}

export function powerOf(validators: Validator[]): number {
  return validators.reduce((sum, { power }) => sum + power, 0);
}
