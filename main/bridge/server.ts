import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { ErrorCode } from '../../shared/bridge.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { closeServer, hasHost, LOOPBACK, listenOnLoopback } from '../io/http-server.ts';
import { readUpTo } from '../io/streams.ts';
import { BridgeRefusal, toWireError } from './errors.ts';

const MAX_BODY_BYTES = 2 * 2 ** 20;
const MAX_CONNECTIONS = 256;
const SLOWEST_REQUEST_MS = 20_000;

/** As browsers write it: no path, and a host in ASCII. A file's or a sandboxed frame's is "null", which is anyone's. */
const ORIGIN = /^[a-z][a-z0-9+.-]{0,30}:\/\/(?:[a-z0-9._-]{1,253}|\[[0-9a-f:]{2,45}\])(?::\d{1,5})?$/;

const STATUSES: Partial<Record<ErrorCode, number>> = {
  'not-paired': 401,
  forbidden: 403,
  'not-found': 404,
  'too-large': 413,
  'too-many': 429,
  internal: 500,
};

const PREFLIGHT = {
  'access-control-allow-methods': 'GET, POST, PUT, DELETE',
  'access-control-allow-headers': 'authorization, content-type',
  'access-control-allow-private-network': 'true',
  'access-control-max-age': '600',
};

export class PortError extends LatchkeyError {
  override name = 'PortError';
}

export interface Call {
  method: string;
  path: string;
  /** Null for a program. A browser always names the page, and a page cannot change that. */
  origin: string | null;
  token: string | undefined;
  /** Nothing is read until this is called, so a stranger's body costs nothing. */
  body(): Promise<unknown>;
}

export interface Listening {
  url: string;
  close(): Promise<void>;
}

/** JSON over HTTP, on loopback alone. */
export async function listen(
  port: number,
  answer: (call: Call) => Promise<object>,
  report: (error: unknown) => void,
): Promise<Listening> {
  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      const origin = admit(request);
      if (origin) response.setHeader('access-control-allow-origin', origin);
      if (request.method === 'OPTIONS') return void response.writeHead(204, PREFLIGHT).end();
      const { method = '', url: path = '', headers } = request;
      const token = /^Bearer (\S+)$/i.exec(headers.authorization ?? '')?.[1];
      reply(response, 200, await answer({ method, path, origin, token, body: () => readJson(request) }));
    } catch (thrown) {
      const error = toWireError(thrown, report);
      reply(response, STATUSES[error.code] ?? 400, { error });
    }
  }

  const server = createServer(
    // A script that blocks between two calls would not notice that its connection had timed out.
    { keepAliveTimeout: 0, requestTimeout: SLOWEST_REQUEST_MS, headersTimeout: SLOWEST_REQUEST_MS },
    serve,
  );
  server.maxConnections = MAX_CONNECTIONS;
  const { url } = await listenOnLoopback(server, port, 'The endpoint for apps').catch(
    ({ cause: { code } }) => {
      const why = code === 'EADDRINUSE' ? 'another program uses it' : `the system says ${code}`;
      throw new PortError(`Apps cannot connect on port ${port}: ${why}. Choose another port.`);
    },
  );
  server.on('error', report);
  return { url, close: () => closeServer(server) };
}

function admit(request: IncomingMessage): string | null {
  const { origin } = request.headers;
  if (!hasHost(request, LOOPBACK, 'localhost')) {
    throw new BridgeRefusal('forbidden', 'The Host must be 127.0.0.1 or localhost.');
  }
  if (origin === undefined || ORIGIN.test(origin)) return origin ?? null;
  throw new BridgeRefusal('forbidden', 'The page has no origin of its own. Serve it over HTTP or HTTPS.');
}

async function readJson(request: IncomingMessage): Promise<unknown> {
  if (!/^application\/json\b/i.test(request.headers['content-type'] ?? '')) {
    throw new BridgeRefusal('invalid', 'The Content-Type must be application/json.');
  }
  const body = await readUpTo(MAX_BODY_BYTES, request).catch(() => new Uint8Array());
  if (!body) throw new BridgeRefusal('too-large', 'A request may have at most 2 MiB.');
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(body));
  } catch {
    throw new BridgeRefusal('invalid', 'The request is cut short or damaged: it is not whole JSON in UTF-8.');
  }
}

function reply(response: ServerResponse, status: number, body: object): void {
  const headers = { 'content-type': 'application/json', 'cache-control': 'no-store', vary: 'origin' };
  response.writeHead(status, headers).end(JSON.stringify(body));
}
