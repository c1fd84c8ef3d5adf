import type { CommandName, CommandOf, SigningCommand, WalletCommand } from '../../../shared/commands.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { Values } from './line.ts';
import type { Screen } from './screen.ts';

/** One run of a command, in either way of signing. */
export interface Session {
  values: Values;
  screen: Screen;
  /** Aborts at Ctrl+C and its like. */
  signal: AbortSignal;
}

export type Asked<Name extends CommandName> = CommandOf<Name> & { name: Name };

/** A failure after which it is not known whether anything is signed. */
export class UnknownEndError extends LatchkeyError {
  override name = 'UnknownEndError';
}

export function signs(command: WalletCommand): command is SigningCommand {
  return 'dryRun' in command;
}

/** Whether it may be the repeat of an earlier run. */
export function isRepeatable(command: WalletCommand, { id }: Values): command is SigningCommand {
  return signs(command) && (id !== undefined || command.name === 'payout');
}
