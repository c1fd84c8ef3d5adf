import { WalletCommand } from '../../../shared/commands.ts';
import { UsageError } from '../usage.ts';

/** Holds a command to the wallet's limits before any wallet is asked. */
export function checkCommand(command: WalletCommand): void {
  const [issue] = WalletCommand.safeParse(command).error?.issues ?? [];
  if (!issue) return;
  const fault = issue.code === 'too_big' ? `is over its limit of ${issue.maximum}` : 'is too small';
  throw new UsageError(`The ${String(issue.path[0])} ${fault}.`);
}
