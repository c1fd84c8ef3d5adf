import * as z from 'zod';
import type { ChainClient } from '../../postchain/client.ts';
import { QueryFailedError } from '../../postchain/errors.ts';
import { flag, shortText } from '../../postchain/shapes.ts';
import type { AuthHandler } from '../access.ts';
import { ifOffered } from '../optional.ts';

const handlerReply = z.object({ flags: z.array(shortText), dynamic: flag });
/** How the library marks the handlers that give way to a dapp's. */
const LIBRARY_DEFAULT = '__override__';
const namedHandler = handlerReply.extend({ name: shortText }).transform(({ name, ...handler }) => ({
  ...handler,
  scope: name.replace(LIBRARY_DEFAULT, ''),
  isLibraryDefault: name.includes(LIBRARY_DEFAULT),
}));

export function allHandlers(client: ChainClient): Promise<AuthHandler[]> {
  return ifOffered(client.query('ft4.get_all_auth_handlers', {}, { shape: z.array(namedHandler) }), []);
}

/** What the chain demands of a descriptor for this operation. Null if it has no handler for it. */
export async function handlerFor(client: ChainClient, op_name: string) {
  try {
    return await ifOffered(
      client.query('ft4.get_auth_handler_for_operation', { op_name }, { shape: handlerReply }),
      null,
    );
  } catch (error) {
    if (error instanceof QueryFailedError && error.nodeWords?.includes('Cannot find auth handler'))
      return null;
    throw error;
  }
}
