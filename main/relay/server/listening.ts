import { once } from 'node:events';
import type { Server } from 'node:net';
import { LatchkeyError } from '../../../shared/errors.ts';

export const LOOPBACK = '127.0.0.1';

class PortUnavailableError extends LatchkeyError {
  override name = 'PortUnavailableError';
}

/** Neither ABCI nor the RPC asks who is calling, so they stay on this computer. Gives the port. */
export async function listenOnLoopback(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (cause) {
    const isTaken = cause instanceof Error && 'code' in cause && cause.code === 'EADDRINUSE';
    const reason = isTaken ? 'another program is using it' : String(cause);
    throw new PortUnavailableError(`The relay cannot listen on port ${port}: ${reason}.`, { cause });
  }
  const address = server.address();
  return typeof address === 'object' && address ? address.port : port;
}
