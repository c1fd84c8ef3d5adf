import type { CommandName, CommandResults } from '../../../shared/commands.ts';
import { type Failure, LatchkeyError, toFailure } from '../../../shared/errors.ts';
import { SIGNALS } from '../electron.ts';
import { jsonText, print, printFailure } from '../output.ts';
import { isUsageError } from '../usage.ts';
import { isStandalone, type Values } from './line.ts';
import { Screen } from './screen.ts';
import { type Asked, signs, UnknownEndError } from './session.ts';

/** A script may answer 1 by paying under a new id, so that is only for what has paid nobody and never will. */
export const EXIT_CODES = { confirmed: 0, reviewed: 0, failed: 1, 'id-taken': 2, unknown: 3, partial: 3 };

/** Runs a command, in whichever way its options choose, and has its result reported. It reports a failure itself. */
export async function runInWallet<Name extends CommandName>(
  command: Asked<Name>,
  values: Values,
  report: (result: CommandResults[Name]) => Promise<void>,
): Promise<void> {
  const interrupted = new AbortController();
  const interrupt = () => interrupted.abort(new LatchkeyError('It was interrupted.'));
  for (const signal of SIGNALS) process.on(signal, interrupt);
  const session = { values, screen: new Screen(), signal: interrupted.signal };
  const fail = async (state: 'failed' | 'unknown', cause: Failure) => {
    process.exitCode = EXIT_CODES[state];
    const id = signs(command) ? (command.id ?? null) : undefined;
    printFailure(cause);
    if (state === 'unknown') console.error(howToFollow(id, values));
    if (values.json) await print(`${jsonText({ state, cause, id })}\n`);
  };
  // Node would exit with 1, which says that nothing can land.
  process.once('uncaughtException', (error) => {
    void fail(signs(command) ? 'unknown' : 'failed', toFailure(error)).finally(() => process.exit());
  });

  try {
    const { ask } = await (isStandalone(values) ? import('./standalone.ts') : import('./running.ts'));
    await report(await ask(command, session).finally(() => session.screen.close()));
  } catch (error) {
    if (isUsageError(error)) throw error;
    await fail(error instanceof UnknownEndError ? 'unknown' : 'failed', toFailure(error));
  }
}

/** For a result that needs no exit code of its own. */
export function printing<Result>({ json }: Values, inWords: (result: Result) => string) {
  return (result: Result) => print(`${json ? jsonText(result) : inWords(result)}\n`);
}

export function howToFollow(id: string | null | undefined, values: Values): string {
  const isOwnId = id && values.id === undefined && !id.startsWith('sheet-');
  return `It may still go through, so do not pay in another way. To follow it without paying twice, run the same command again${isOwnId ? `, with --id ${id}` : ''}.`;
}
