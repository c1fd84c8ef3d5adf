import {
  BRIDGE_PATH,
  REQUEST_FILE,
  type Results,
  type WireError,
  type WireTicket,
  type WireTransaction,
} from '../../shared/bridge.ts';
import { BridgeError } from './errors.ts';
import { isInPage, type Notice } from './notices.ts';

const POLL_INTERVAL_MS = 250;
/** A wallet that stops answering in the middle of a request is given this many more tries. */
const MAX_RETRIES = 8;

const UNREACHABLE = isInPage
  ? 'This page cannot reach Latchkey. Either it is not running with "Let apps connect" on, or this browser blocks pages from reaching programs on this computer.'
  : 'Latchkey cannot be reached. Start it, and turn on "Let apps connect" under Connected apps.';

export interface WaitOptions {
  signal?: AbortSignal | undefined;
  /** Seconds that the user has to answer. */
  timeout?: number | undefined;
}

interface RequestOptions<News = object> extends WaitOptions {
  onNews?(news: News): void;
  /** What the user could open in the wallet by hand, if it cannot be reached. */
  asFile?: WireTransaction | undefined;
  countersign?(txRid: string): string;
}

/** The way to the wallet: one call, or one ticket followed to its end. */
export class BridgeClient {
  token: string | undefined;
  readonly #url: string;
  readonly #notify: (notice: Notice | null) => void;

  constructor(url: string, token: string | undefined, notify: (notice: Notice | null) => void) {
    this.#url = url.replace(/\/+$/, '');
    this.token = token;
    this.#notify = notify;
  }

  async call<Answer>(method: string, path: string, body?: object): Promise<Answer> {
    const headers = {
      ...(this.token && { authorization: `Bearer ${this.token}` }),
      ...(body && { 'content-type': 'application/json' }),
    };
    const init = { method, headers, body: body && JSON.stringify(body), redirect: 'error' } as const;
    const answer = await fetch(`${this.#url}${BRIDGE_PATH}/${path}`, init)
      // The other end is the wallet, whose answers have the types of `shared/bridge.ts`.
      .then(async (response) => ({
        ok: response.ok,
        json: (await response.json()) as Answer & { error?: WireError },
      }))
      .catch(() => undefined);
    if (answer?.ok) return answer.json;
    throw new BridgeError(
      answer?.json?.error?.code ? answer.json.error : { code: 'unreachable', message: UNREACHABLE },
    );
  }

  pair(offer: { name: string; chain: string | undefined }, options: WaitOptions): Promise<Results['pair']> {
    return this.#follow('pairings', offer, options);
  }

  ask<Kind extends Exclude<keyof Results, 'pair'>>(
    kind: Kind,
    input: object,
    options: RequestOptions,
  ): Promise<Results[Kind]> {
    return this.#follow('requests', { ...input, kind, timeout: options.timeout }, options);
  }

  /** One of the command line's own commands, whose results and news have the types of `shared/commands.ts`. */
  command<Result, News>(command: object, options: RequestOptions<News>): Promise<Result> {
    return this.#follow('requests', { kind: 'command', command, timeout: options.timeout }, options);
  }

  /** Tells the user, and gives the error back. */
  unreachable(error: BridgeError, transaction?: WireTransaction): BridgeError {
    const text = transaction && JSON.stringify({ ...REQUEST_FILE, transaction }, null, 2);
    error.file = text ? { name: `${Date.now()}.latchkey-request`, text } : undefined;
    const how =
      error.file && isInPage ? ' You can save the request, and open it in Latchkey under Approvals.' : '';
    this.#notify({ kind: 'unreachable', text: error.message + how, file: error.file });
    return error;
  }

  async #follow<Result, News>(
    where: string,
    body: object,
    { signal, asFile, countersign, onNews }: RequestOptions<News>,
  ): Promise<Result> {
    signal?.throwIfAborted();
    let ticket = await this.call<WireTicket<Result, News>>('POST', where, body).catch((error) => {
      throw isUnreachable(error) ? this.unreachable(error, asFile) : error;
    });
    const path = `${where}/${ticket.id}`;
    let notified: string | undefined;
    try {
      for (let retries = 0; ; ) {
        if (ticket.news) onNews?.(ticket.news);
        if (ticket.state === 'done') return ticket.result;
        if (ticket.state === 'failed') throw new BridgeError(ticket.error);
        const notice = noticeOf(ticket);
        if (notice?.text !== notified) this.#notify(notice);
        notified = notice?.text;
        await new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL_MS));
        try {
          if (signal?.aborted) await this.call('DELETE', path);
          else if (ticket.state === 'countersign') {
            await this.call('PUT', `${path}/signature`, { signature: countersign?.(ticket.txRid) });
          }
          ticket = await this.call('GET', path);
          retries = 0;
        } catch (error) {
          if (!isUnreachable(error)) throw error;
          if (++retries > MAX_RETRIES) throw lost(ticket);
        }
      }
    } finally {
      if (notified !== undefined) this.#notify(null);
    }
  }
}

export function isUnreachable(error: unknown): error is BridgeError {
  return error instanceof BridgeError && error.code === 'unreachable';
}

function noticeOf(ticket: WireTicket<unknown, unknown>): Notice | null {
  if (ticket.state !== 'waiting') return null;
  const { code, locked } = ticket;
  if (code) return { kind: 'pairing', code, text: `Pair in Latchkey, under Approvals. The code is ${code}.` };
  return locked
    ? { kind: 'locked', text: 'Unlock Latchkey to answer the request.' }
    : { kind: 'waiting', text: 'Answer the request in Latchkey.' };
}

/** The user may have approved just before, so this is never offered as a file. */
function lost(ticket: WireTicket<unknown, unknown>): BridgeError {
  const message = 'Latchkey stopped answering. Look under its Activity before you ask again.';
  return new BridgeError({
    code: 'unreachable',
    message,
    txRid: 'txRid' in ticket ? ticket.txRid : undefined,
  });
}
