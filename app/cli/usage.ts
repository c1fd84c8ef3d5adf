import { expectedFailure, LatchkeyError, systemCodeOf } from '../../shared/errors.ts';

/** What a command's file exports. Its `run` reports a failure by throwing, or by setting `process.exitCode`. */
export interface Command {
  help: string;
  run(args: string[]): Promise<void>;
}

export type ListedCommand = [summary: string, load: () => Promise<Command>];

/** The command line itself is wrong, which exits with 2. */
export class UsageError extends LatchkeyError {
  override name = 'UsageError';
}

/** For what keeps a command from its wallet. It cannot know what an earlier run has paid, so it must not end with 1. */
export function asUsageError(error: unknown): never {
  throw new UsageError(expectedFailure(error).message);
}

/** The complaints of `parseArgs` count too. */
export function isUsageError(error: unknown): error is Error {
  return error instanceof UsageError || systemCodeOf(error).startsWith('ERR_PARSE_ARGS');
}
