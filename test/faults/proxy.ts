import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';

/** What a client behind this proxy should wait for. Some delays are longer. */
export const TIMEOUT_MS = 400;
const LONGEST_DELAY_MS = 1.5 * TIMEOUT_MS;

/** What can befall one exchange. `pass` puts the request to the node, and `answer` gives a reply back. */
const FAULTS = {
  'drop the request': ({ hangUp }) => hangUp(),
  'drop the reply': ({ pass, hangUp }) => pass().then(hangUp),
  'never answer': ({ pass }) => pass(),
  'delay the request': ({ pass, answer, wait }) => wait().then(pass).then(answer),
  async 'delay the reply'({ pass, answer, wait }) {
    const reply = await pass();
    await wait();
    answer(reply);
  },
  'repeat the request': ({ pass, answer }) => pass().then(pass).then(answer),
  'repeat an old reply': async ({ pass, answer, earlier }) => answer(earlier ?? (await pass())),
  'cut the reply': async ({ pass, cut }) => cut(await pass(), { isAnnounced: true }),
  'cut the reply, and hide it': async ({ pass, cut }) => cut(await pass(), { isAnnounced: false }),
};
export const FAULT_NAMES = Object.keys(FAULTS);

/**
 * A proxy on loopback before one node. While `choose(isPost, url)` names a fault, that befalls the exchange.
 * `done` counts them by name.
 */
export async function faultyProxy(nodeUrl, random) {
  const replies = new Map();
  const underWay = new Set();
  const proxy = {
    url: '',
    choose: (_isPost, _url) => undefined,
    done: new Map(),
    drained,
    answered: () => [...replies.keys()],
  };

  async function exchange(request, response) {
    const { method, url, headers } = request;
    const body = method === 'POST' ? await buffer(request) : undefined;
    const key = `${url} ${body?.toString('hex')}`;
    const head = ({ status, type }, length) =>
      response.writeHead(status, { 'content-type': type, 'content-length': length });
    const moves = {
      earlier: replies.get(key),
      async pass() {
        const { accept = '*/*', 'content-type': sent = 'text/plain' } = headers;
        const got = await fetch(nodeUrl + url, { method, body, headers: { accept, 'content-type': sent } });
        const type = got.headers.get('content-type') ?? 'text/plain';
        const reply = { status: got.status, type, bytes: await got.bytes() };
        replies.set(key, reply);
        return reply;
      },
      answer: (reply) => void head(reply, reply.bytes.length).end(reply.bytes),
      cut(reply, { isAnnounced }) {
        // A 404 with no body at all is what an older node says of a route that it lacks.
        const part = reply.bytes.subarray(0, 1 + random.below(reply.bytes.length - 1));
        if (isAnnounced) head(reply, reply.bytes.length).write(part, moves.hangUp);
        else moves.answer({ ...reply, bytes: part });
      },
      hangUp: () => void response.destroy(),
      wait: () => sleep(random.below(LONGEST_DELAY_MS)),
    };
    const fault = proxy.choose(method === 'POST' && url.startsWith('/tx/'), url);
    if (!fault) return moves.answer(await moves.pass());
    proxy.done.set(fault, (proxy.done.get(fault) ?? 0) + 1);
    await FAULTS[fault](moves);
  }

  /** Ends when all that was delayed has reached the node. */
  async function drained() {
    await Promise.all(underWay);
  }

  const server = createServer((request, response) => {
    const done = exchange(request, response).catch(() => response.destroy());
    underWay.add(done);
    void done.then(() => underWay.delete(done));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return Object.assign(proxy, { url: `http://127.0.0.1:${server.address().port}` });
}
