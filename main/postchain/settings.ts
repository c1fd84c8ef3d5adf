import { setTimeout as sleep } from 'node:timers/promises';
import type { Clock } from '../async/clock.ts';
import { InvalidSettingError } from './errors.ts';

export const STRATEGIES = [
  'abort-on-error',
  'try-next-on-error',
  'single-endpoint',
  'query-majority',
] as const;
export type Strategy = (typeof STRATEGIES)[number];

export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

/** `console` fits. No line holds an argument, a transaction or a node's own words. */
export interface Logger {
  debug(line: string): void;
  warn(line: string): void;
}

/** All times are in milliseconds. */
export interface Settings {
  strategy: Strategy;
  attemptsPerEndpoint: number;
  attemptInterval: number;
  /** For how long a node that failed is asked last. */
  unreachableDuration: number;
  /** Keeps to the node that last answered, instead of choosing at random each time. */
  stickyNode: boolean;
  /** For one request to one node, reply included. */
  timeout: number;
  /** The next node is asked too when one has taken this much more than twice its usual time. From `timeout` up: never. */
  hedgeDelay: number;
  /** The most requests in flight at once, not counting late ones, and the most connections to a node. */
  connectionPoolSize: number;
  statusPollInterval: number;
  statusPollCount: number;
  /** For how long the directory chain's list of nodes is used. */
  refreshInterval: number;
  fetch: Fetch;
  /** Once it is aborted, every request fails as if its connection had broken. */
  lifetime: AbortSignal | undefined;
  logger: Logger;
  clock: Clock;
  random: () => number;
}

export type SettingsInput = { [Name in keyof Settings]?: Settings[Name] | undefined };

/** Timers fire at once when given more. */
const MAX_TIMER = 2 ** 31 - 1;

export function toSettings(input: SettingsInput): Settings {
  return {
    strategy: toStrategy(input.strategy ?? 'abort-on-error'),
    attemptsPerEndpoint: wholeNumber('attemptsPerEndpoint', input.attemptsPerEndpoint ?? 3, 1),
    attemptInterval: wholeNumber('attemptInterval', input.attemptInterval ?? 500, 0),
    unreachableDuration: wholeNumber('unreachableDuration', input.unreachableDuration ?? 30_000, 0),
    stickyNode: input.stickyNode ?? false,
    timeout: wholeNumber('timeout', input.timeout ?? 15_000, 1),
    hedgeDelay: wholeNumber('hedgeDelay', input.hedgeDelay ?? 100, 0),
    connectionPoolSize: wholeNumber('connectionPoolSize', input.connectionPoolSize ?? 10, 1),
    statusPollInterval: wholeNumber('statusPollInterval', input.statusPollInterval ?? 500, 0),
    statusPollCount: wholeNumber('statusPollCount', input.statusPollCount ?? 20, 0),
    refreshInterval: wholeNumber('refreshInterval', input.refreshInterval ?? 300_000, 0),
    fetch: input.fetch ?? ((url, init) => fetch(url, init)),
    lifetime: input.lifetime,
    logger: input.logger ?? { debug() {}, warn() {} },
    clock: input.clock ?? { now: Date.now, sleep: (time, signal) => sleep(time, undefined, { signal }) },
    random: input.random ?? Math.random,
  };
}

export function toStrategy(name: string): Strategy {
  const strategy = STRATEGIES.find((known) => known === name);
  if (strategy) return strategy;
  throw new InvalidSettingError(`There is no strategy "${name}". Choose from ${STRATEGIES.join(', ')}.`);
}

export function wholeNumber(name: string, value: number, least: number): number {
  if (Number.isInteger(value) && value >= least && value <= MAX_TIMER) return value;
  throw new InvalidSettingError(`${name} must be a whole number from ${least} to ${MAX_TIMER}.`);
}
