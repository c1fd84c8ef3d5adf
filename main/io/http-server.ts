import { once } from 'node:events';
import type { Server as HttpServer, IncomingMessage } from 'node:http';
import type { Server } from 'node:net';
import { LatchkeyError, systemCodeOf } from '../../shared/errors.ts';

export const LOOPBACK = '127.0.0.1';

class PortUnavailableError extends LatchkeyError {
  override name = 'PortUnavailableError';
}

/** Port 0 takes any free one. `name` begins the message of a failure, and `advice` ends it. */
export async function listenOnLoopback(server: Server, port: number, name: string, advice = '') {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (cause) {
    const reason = systemCodeOf(cause) === 'EADDRINUSE' ? 'another program is using it' : String(cause);
    const message = `${name} cannot listen on port ${port}: ${reason}. ${advice}`;
    throw new PortUnavailableError(message.trim(), { cause });
  }
  const address = server.address();
  const bound = typeof address === 'object' && address ? address.port : port;
  return { port: bound, url: `http://${LOOPBACK}:${bound}` };
}

/** Cuts open connections too, which `close` alone would wait for. */
export async function closeServer(server: HttpServer): Promise<void> {
  server.close().closeAllConnections();
  await once(server, 'close');
}

/** Against DNS rebinding: a site that points its own name at 127.0.0.1 still sends that name as the Host. */
export function hasHost({ headers, socket }: IncomingMessage, ...names: string[]): boolean {
  return names.some((name) => headers.host === `${name}:${socket.localPort}`);
}
