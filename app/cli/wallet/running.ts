import type { ErrorCode } from '../../../shared/bridge.ts';
import type { CommandName, CommandNews, CommandResults } from '../../../shared/commands.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { BridgeClient } from '../../provider/bridge-client.ts';
import { BridgeError, connect } from '../../provider/index.ts';
import type { Notice } from '../../provider/notices.ts';
import { pairingOf } from '../pairing.ts';
import { UsageError } from '../usage.ts';
import { checkCommand } from './checked.ts';
import { type Asked, isRepeatable, type Session, signs, UnknownEndError } from './session.ts';

/** The wallet may have taken the request, and can no longer be asked what became of it. */
const LOST: ErrorCode[] = ['unreachable', 'not-found', 'not-paired'];

/** Has the running wallet carry a command out. Its user approves in the window. */
export async function ask<Name extends CommandName>(
  command: Asked<Name>,
  { values, screen, signal }: Session,
): Promise<CommandResults[Name]> {
  if (values.iid !== undefined || values['directory-rid'] !== undefined) {
    throw new UsageError(
      'Give --node, --directory or --network too. For the running wallet, name the chain with --chain.',
    );
  }
  checkCommand(command);
  const pairing = pairingOf(values);
  const onNotice = (notice: Notice | null) => {
    if (notice?.kind === 'pairing' || notice?.kind === 'locked') screen.say(notice.text);
  };
  let wasInWindow = false;
  const onNews = ({ review, doing, isInWindow = false }: CommandNews) => {
    if (review && !values['dry-run']) screen.show(review);
    if (isInWindow && !wasInWindow) screen.say('Answer the request in Latchkey.');
    wasInWindow = isInWindow;
    screen.progress(doing ?? '');
  };

  let isAsked = false;
  try {
    const { token } = await connect({ ...pairing, signal, onNotice });
    const client = new BridgeClient(pairing.url, token, onNotice);
    signal.throwIfAborted();
    isAsked = true;
    return await client.command<CommandResults[Name], CommandNews>(command, { ...pairing, signal, onNews });
  } catch (error) {
    if (!(error instanceof LatchkeyError)) throw error;
    const code = error instanceof BridgeError ? error.code : undefined;
    const message = code && code !== 'invalid' ? `${code}: ${error.message}` : error.message;
    // Only the wallet knows what an earlier run has signed, and these answers come before it has looked.
    const isUnasked = !isAsked || code === 'too-many';
    const isLost = isAsked && code !== undefined && LOST.includes(code);
    const isUnknown = isLost ? signs(command) : isUnasked && isRepeatable(command, values);
    throw isUnknown ? new UnknownEndError(message) : Object.assign(error, { message });
  }
}
