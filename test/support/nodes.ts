import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect, createServer as createTcpServer } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { decodeGtv } from '../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../main/postchain/gtv/encode.ts';

/**
 * A scripted node on loopback, for the length of one test. `behave(response, request)` answers each
 * request, and can be replaced along the way.
 */
export async function startNode(behave) {
  const node = { behave, requests: [], connections: 0, url: '' };
  const server = createServer(async (incoming, response) => {
    const body = await buffer(incoming).catch(() => undefined);
    if (!body) return;
    const request = { method: incoming.method, path: incoming.url, headers: incoming.headers, body };
    node.requests.push(request);
    await node.behave(response, request);
  });
  server.on('connection', () => node.connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  node.url = `http://127.0.0.1:${server.address().port}`;
  return node;
}

/** A port that refuses connections. One connection stays open on it, so that no other program gets it. */
export async function downNode() {
  const server = createTcpServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const holder = connect(port, '127.0.0.1');
  await once(server, 'connection');
  server.close();
  onTestFinished(() => void holder.destroy());
  return { url: `http://127.0.0.1:${port}`, requests: [] };
}

export const raw = (status, type, body) => (response) =>
  response.writeHead(status, { 'content-type': type }).end(body);
export const gtv = (value, status = 200) => raw(status, 'application/octet-stream', encodeGtv(value));
export const json = (value, status = 200) => raw(status, 'application/json', JSON.stringify(value));
export const html = (status) => raw(status, 'text/html', '<html><body>Sign in to the network</body></html>');
export const error = (status, words) => json({ error: words }, status);
export const hang = () => {};

export const redirect =
  (url, status = 307) =>
  (response, { path }) =>
    response.writeHead(status, { location: url + path }).end();

/** Behaves in each way once, and then keeps to the last. */
export function serially(...ways) {
  return (response, request) => (ways.length > 1 ? ways.shift() : ways[0])(response, request);
}

/** Chooses by the first key that the path holds. */
export function routes(table) {
  return (response, request) => {
    const key = Object.keys(table).find((part) => request.path.includes(part));
    return key ? table[key](response, request) : response.writeHead(404).end();
  };
}

/** Answers as the recorded node did. A request that was made several times gets its answers in order. */
export function replaying(steps) {
  const left = [...steps];
  return (response, { method, path, body }) => {
    const fits = (step) =>
      step.method === method &&
      step.path.toUpperCase() === path.toUpperCase() &&
      (step.requestBodyHex ?? '').toUpperCase() === body.toString('hex').toUpperCase();
    const [step, next] = left.filter(fits);
    if (!step) return error(501, `${method} ${path} was not recorded`)(response);
    if (next) left.splice(left.indexOf(step), 1);
    const content = step.responseBody ?? Buffer.from(step.responseBodyHex ?? '', 'hex');
    return raw(step.status, step.responseContentType ?? 'text/plain', content)(response);
  };
}

/** Time that passes only when the client sleeps or the test says so. */
export function instantClock() {
  const clock = {
    time: 0,
    sleeps: [],
    now: () => clock.time,
    async sleep(milliseconds) {
      clock.sleeps.push(milliseconds);
      clock.time += milliseconds;
    },
  };
  return clock;
}

/** As a `hedgeDelay`: however busy this computer is, no node counts as late. */
export const NEVER = 2 ** 31 - 1;

/** Client options under which nodes are asked one by one in the order given, and no wait takes time. */
export function inOrder(nodes, options = {}) {
  const nodeUrls = nodes.map(({ url }) => url);
  return { nodeUrls, clock: instantClock(), random: () => 0, hedgeDelay: NEVER, ...options };
}

/** Answers `/query_gtv` from a table of functions, by the query's name. */
export function queries(table) {
  return (response, { body }) => {
    const [name, args] = decodeGtv(body);
    return (table[name] ? gtv(table[name](args)) : gtv(`Unknown query: ${name}`, 400))(response);
  };
}
