import { LatchkeyError } from '../../shared/errors.ts';
import { RequestCancelledError } from './errors.ts';
import { pause } from './nodes/waiting.ts';
import type { Cancellable } from './options.ts';
import { type Settings, wholeNumber } from './settings.ts';

/** Overrides the client's own settings for one wait. */
export interface PollOptions extends Cancellable {
  statusPollCount?: number | undefined;
  statusPollInterval?: number | undefined;
}

export function pollOptions(settings: Settings, options: PollOptions) {
  const setting = (name: 'statusPollCount' | 'statusPollInterval') =>
    wholeNumber(name, options[name] ?? settings[name], 0);
  return {
    statusPollCount: setting('statusPollCount'),
    statusPollInterval: setting('statusPollInterval'),
    signal: options.signal,
  };
}

/** Looks until something is found, or until the polls run out. */
export async function poll<T>(
  look: () => Promise<T | null | false>,
  settings: Settings,
  options: PollOptions,
): Promise<T | null> {
  const { statusPollCount, statusPollInterval, signal } = pollOptions(settings, options);
  for (let left = statusPollCount; left > 0; left--) {
    const found = await look();
    if (found) return found;
    if (left > 1) await pause(settings.clock, statusPollInterval, signal);
  }
  return null;
}

/** For a wait that must outlast the nodes' troubles, which say nothing about what is waited for. */
export function ignoreNodeError(error: unknown): null {
  if (error instanceof LatchkeyError && !(error instanceof RequestCancelledError)) return null;
  throw error;
}
