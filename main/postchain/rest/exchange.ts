import {
  MalformedReplyError,
  NodeError,
  NodeUnreachableError,
  ReplyTooLargeError,
  RequestCancelledError,
} from '../errors.ts';
import { mayLeadTo } from '../nodes/url.ts';
import type { Fetch, Settings } from '../settings.ts';

const MAX_REPLY_BYTES = 32 * 2 ** 20;
const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 307, 308];
const BINARY = 'application/octet-stream';

/** How Node and Chromium say that no connection was made. */
const NO_CONNECTION =
  /ECONNREFUSED|ENOTFOUND|EAI_AGAIN|ERR_(CONNECTION_REFUSED|NAME_NOT_RESOLVED|INTERNET_DISCONNECTED)/;

/** With a body it is a POST: bytes are binary, text is JSON. A GET asks for JSON unless it `wantsGtv`. */
export interface NodeRequest {
  path: string;
  body?: Uint8Array | string;
  wantsGtv?: boolean;
}

export interface Reply {
  node: string;
  status: number;
  contentType: string;
  body: Buffer;
}

/** One request to one node, within the time-out and the size limit. */
export async function exchange(
  node: string,
  { path, body, wantsGtv }: NodeRequest,
  { fetch, timeout, lifetime }: Settings,
  signal?: AbortSignal,
): Promise<Reply> {
  const abort = new AbortController();
  const stop = () => abort.abort();
  const timer = setTimeout(stop, timeout);
  // `AbortSignal.any` would do, but Node's clean-up after it takes time by the square of the requests.
  const signals = [signal, lifetime];
  for (const each of signals) each?.addEventListener('abort', stop);
  try {
    for (const each of signals) each?.throwIfAborted();
    const accept = body instanceof Uint8Array || wantsGtv ? BINARY : 'application/json';
    const response = await followRedirects(node, path, fetch, {
      method: body ? 'POST' : 'GET',
      headers: body ? { accept, 'content-type': accept } : { accept },
      body: body instanceof Uint8Array ? new Uint8Array(body) : (body ?? null),
      // Electron's fetch would otherwise keep cookies and answer from its cache.
      credentials: 'omit',
      cache: 'no-store',
      signal: abort.signal,
    });
    const contentType = response.headers.get('content-type')?.toLowerCase() ?? '';
    return { node, status: response.status, contentType, body: await readBody(node, response) };
  } catch (cause) {
    if (signal?.aborted) throw new RequestCancelledError(signal);
    if (cause instanceof NodeError) throw cause;
    const isLate = abort.signal.aborted && !lifetime?.aborted;
    const reason = isLate ? 'timeout' : neverConnected(cause) ? 'absent' : 'broken';
    throw new NodeUnreachableError(node, reason, { cause });
  } finally {
    clearTimeout(timer);
    for (const each of signals) each?.removeEventListener('abort', stop);
  }
}

/** Left to itself, `fetch` goes wherever it is sent, and turns a POST into a GET after a 301 or 302. */
async function followRedirects(node: string, path: string, fetch: Fetch, init: RequestInit) {
  let url = node + path;
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    const response = await fetch(url, { ...init, redirect: 'manual' });
    const location = REDIRECTS.includes(response.status) && response.headers.get('location');
    if (!location) return response;
    await response.body?.cancel();
    const next = URL.canParse(location, url) && new URL(location, url).href;
    if (!next || !mayLeadTo(url, next) || (url.startsWith('https:') && !next.startsWith('https:'))) {
      throw new MalformedReplyError(node, 'it redirects to an address that is not safe to follow');
    }
    url = next;
  }
  throw new MalformedReplyError(node, `it redirects more than ${MAX_REDIRECTS} times`);
}

/** Counts what arrives, after decompression: a declared length may be absent or false. */
async function readBody(node: string, response: Response): Promise<Buffer> {
  let body = Buffer.alloc(0);
  let size = 0;
  for await (const chunk of response.body ?? []) {
    const needed = size + chunk.length;
    if (needed > MAX_REPLY_BYTES) throw new ReplyTooLargeError(node, 'it is larger than 32 MiB');
    // Room that is never written to takes no memory, while chunks that are kept would double what the reply takes.
    if (needed > body.length) {
      const larger = Buffer.allocUnsafe(size === 0 ? needed : Math.min(8 * needed, MAX_REPLY_BYTES));
      body.copy(larger, 0, 0, size);
      body = larger;
    }
    body.set(chunk, size);
    size = needed;
  }
  return body.subarray(0, size);
}

function neverConnected(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return (
    NO_CONNECTION.test('code' in error ? String(error.code) : error.message) || neverConnected(error.cause)
  );
}
