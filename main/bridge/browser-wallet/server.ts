import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import * as z from 'zod';
import type { BrowserPage, BrowserQuestion } from '../../wallet/host.ts';
import { pageFor } from './page.ts';

const MAX_ANSWER_BYTES = 4096;
const Answer = z.union([z.strictObject({ value: z.string() }), z.strictObject({ refused: z.literal(true) })]);

/** One page on a port of its own, served once, for one answer. It is gone when the signal is aborted. */
export async function serveBrowserPage(question: BrowserQuestion, signal: AbortSignal): Promise<BrowserPage> {
  const path = `/${randomBytes(32).toString('base64url')}`;
  const answered = Promise.withResolvers<string | null>();
  let stage: 'unseen' | 'shown' | 'answered' = 'unseen';

  async function handle(request: IncomingMessage, response: ServerResponse) {
    const { method, url, headers, socket } = request;
    const host = `127.0.0.1:${socket.localPort}`;
    // Another name for this port is another site's, by DNS rebinding.
    if (headers.host !== host || url !== path) return refuse(response, 404, 'There is nothing here.');
    if (headers.origin !== (method === 'POST' ? `http://${host}` : undefined)) {
      return refuse(response, 403, 'Only the page itself may answer.');
    }
    if (method === 'GET' && stage === 'unseen') {
      stage = 'shown';
      return show(response, question);
    }
    if (method !== 'POST' || stage !== 'shown') {
      return refuse(response, 410, 'This page opens only once. Cancel in Latchkey, and start again there.');
    }
    const fits = Number(headers['content-length']) <= MAX_ANSWER_BYTES;
    const answer = fits && Answer.safeParse(await json(request).catch(() => null)).data;
    if (!answer) return refuse(response, 400, 'That is not an answer.');
    stage = 'answered';
    response.writeHead(204).end(() => answered.resolve('value' in answer ? answer.value : null));
  }

  signal.throwIfAborted();
  const server = createServer((request, response) => void handle(request, response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => server.close().closeAllConnections();
  const address = server.address();
  if (signal.aborted) close();
  signal.addEventListener('abort', close);
  if (typeof address !== 'object' || !address) throw new Error('A TCP server has a port.');
  return { url: `http://127.0.0.1:${address.port}${path}`, answer: answered.promise };
}

function show(response: ServerResponse, question: BrowserQuestion): void {
  const nonce = randomBytes(16).toString('base64');
  const own = `'nonce-${nonce}'`;
  response.writeHead(200, {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': `default-src 'none'; script-src ${own}; style-src ${own}; connect-src 'self'; frame-ancestors 'none'; base-uri 'none'`,
    'cache-control': 'no-store',
    'referrer-policy': 'same-origin',
  });
  response.end(pageFor(question, nonce));
}

function refuse(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8', connection: 'close' }).end(text);
}
