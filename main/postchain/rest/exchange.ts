import { NodeUnreachableError, ReplyTooLargeError, RequestCancelledError } from '../errors.ts';
import type { Settings } from '../settings.ts';

const MAX_REPLY_BYTES = 32 * 2 ** 20;
const BINARY = 'application/octet-stream';

/** How Node and Chromium say that no connection was made. */
const NO_CONNECTION =
  /ECONNREFUSED|ENOTFOUND|EAI_AGAIN|ERR_(CONNECTION_REFUSED|NAME_NOT_RESOLVED|INTERNET_DISCONNECTED)/;

/** With a body it is a binary POST, without one a GET. */
export interface NodeRequest {
  path: string;
  body?: Uint8Array;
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
  { path, body }: NodeRequest,
  { fetch, timeout }: Settings,
  signal?: AbortSignal,
): Promise<Reply> {
  const abort = new AbortController();
  const stop = () => abort.abort();
  const timer = setTimeout(stop, timeout);
  signal?.addEventListener('abort', stop);
  try {
    signal?.throwIfAborted();
    const response = await fetch(node + path, {
      method: body ? 'POST' : 'GET',
      headers: body ? { 'content-type': BINARY, accept: BINARY } : { accept: 'application/json' },
      body: body ? new Uint8Array(body) : null,
      // Electron's fetch would otherwise keep cookies and answer from its cache.
      credentials: 'omit',
      cache: 'no-store',
      signal: abort.signal,
    });
    const contentType = response.headers.get('content-type')?.toLowerCase() ?? '';
    return { node, status: response.status, contentType, body: await readBody(node, response) };
  } catch (cause) {
    if (signal?.aborted) throw new RequestCancelledError(signal);
    if (cause instanceof ReplyTooLargeError) throw cause;
    const reason = abort.signal.aborted ? 'timeout' : neverConnected(cause) ? 'absent' : 'broken';
    throw new NodeUnreachableError(node, reason, { cause });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
  }
}

/** Counts what arrives, after decompression: a declared length may be absent or false. */
async function readBody(node: string, response: Response): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) throw new ReplyTooLargeError(node, 'it is larger than 32 MiB');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}

function neverConnected(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return (
    NO_CONNECTION.test('code' in error ? String(error.code) : error.message) || neverConnected(error.cause)
  );
}
