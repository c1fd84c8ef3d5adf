import { randomBytes } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import * as z from 'zod';
import { closeServer, hasHost, LOOPBACK, listenOnLoopback } from '../../io/http-server.ts';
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
    const { method, url, headers } = request;
    if (!hasHost(request, LOOPBACK) || url !== path) return refuse(response, 404, 'There is nothing here.');
    if (headers.origin !== (method === 'POST' ? `http://${headers.host}` : undefined)) {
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
  const { url } = await listenOnLoopback(server, 0, 'The page for the browser wallet');
  const close = () => void closeServer(server);
  if (signal.aborted) close();
  signal.addEventListener('abort', close);
  return { url: url + path, answer: answered.promise };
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
