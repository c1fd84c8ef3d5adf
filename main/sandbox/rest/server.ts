import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { closeServer, listenOnLoopback } from '../../io/http-server.ts';
import { readUpTo } from '../../io/streams.ts';
import { HttpError, refuse } from '../chain/http-error.ts';
import { DappError } from '../dapp/errors.ts';
import type { Network } from '../network/network.ts';
import { blockRoutes } from './blocks.ts';
import { nodeRoutes } from './node.ts';
import { practiceRoutes } from './practice.ts';
import { queryRoutes } from './queries.ts';
import { binary, json, type Reply, wantsBinary } from './request.ts';
import { transactionRoutes } from './transactions.ts';

const MAX_BODY_SIZE = 8 * 1024 * 1024;

/** Any page may use the node's API, as a dapp under development must. The sandbox's own routes are not open. */
const CORS = {
  'access-control-allow-origin': '*',
  'access-control-allow-headers': 'Content-Type, Accept',
  'access-control-allow-methods': 'GET, POST, OPTIONS',
};

const ROUTES = [nodeRoutes, queryRoutes, transactionRoutes, blockRoutes, practiceRoutes]
  .flatMap((routes) => Object.entries(routes))
  .map(([route, answer]) => {
    const [method, path = ''] = route.split(' ');
    return { method, pattern: new RegExp(`^${path.replace(/:(\w+)/g, '(?<$1>[^/]+)')}/?$`), answer };
  });

/** Serves the chains as one Postchain node, on loopback. */
export async function serve(network: Network, port: number) {
  const server = createServer((incoming, response) => void respond(network, incoming, response));
  // Closing an idle connection would race with a client's next request on it.
  server.keepAliveTimeout = 0;
  const { url } = await listenOnLoopback(server, port, 'The sandbox', 'Choose another port.');
  return { url, close: () => closeServer(server) };
}

async function respond(network: Network, incoming: IncomingMessage, response: ServerResponse): Promise<void> {
  const isOwn = incoming.url?.startsWith('/sandbox') ?? false;
  const reply = await route(network, incoming).catch((error) =>
    toReply(error, !isOwn && wantsBinary(incoming)),
  );
  response.writeHead(reply.status ?? 200, {
    ...(!isOwn && CORS),
    ...(reply.type && { 'content-type': reply.type }),
    'content-length': Buffer.byteLength(reply.body ?? ''),
  });
  response.end(reply.body);
}

async function route(network: Network, incoming: IncomingMessage): Promise<Reply> {
  const body =
    (await readUpTo(MAX_BODY_SIZE, incoming)) ??
    refuse(413, `The request is larger than ${MAX_BODY_SIZE} bytes`);
  if (incoming.method === 'OPTIONS') return {};
  const [, pathname = '', query] = /^([^?]*)(.*)$/.exec(incoming.url ?? '') ?? [];
  const onPath = ROUTES.filter(({ pattern }) => pattern.test(pathname));
  const found = onPath.find(({ method }) => method === incoming.method);
  if (!found) return { status: onPath.length > 0 ? 405 : 404 };
  const path = found.pattern.exec(pathname)?.groups ?? {};
  return found.answer({ network, path, search: new URLSearchParams(query), headers: incoming.headers, body });
}

function toReply(error: unknown, asBinary: boolean): Reply {
  const message = (error instanceof Error ? error.message : String(error)).toWellFormed();
  const status = error instanceof HttpError ? error.status : error instanceof DappError ? 400 : 500;
  return { ...(asBinary ? binary(message) : json({ error: message })), status };
}
