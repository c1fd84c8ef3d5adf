import { randomBytes } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { join } from 'node:path';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { RelaySet } from '../../../shared/relays.ts';
import { closeServer, listenOnLoopback } from '../../io/http-server.ts';
import { readUpTo } from '../../io/streams.ts';
import { type Acceptor, DefaultAcceptor } from '../acceptor.ts';
import { Database } from './database.ts';
import { answerRpc } from './json-rpc.ts';
import { SingleValidatorChain } from './single-validator-chain.ts';
import type { Quotas } from './state.ts';

/** As in CometBFT. */
const MAX_BODY_BYTES = 1_000_000;

/** A replication backend. It must have started before anything is broadcast to it. */
export interface Server {
  getAcceptor(): Acceptor;
  /** Gives the relay set to broadcast to. */
  mustStart(): Promise<RelaySet>;
  close(): Promise<void>;
}

export interface ServerOptions {
  acceptor?: Acceptor | undefined;
  /** Where it keeps its records. With none, they are gone when it closes. */
  folder?: string | undefined;
  /** Any free one by default. */
  port?: number | undefined;
  quotas?: Partial<Quotas> | undefined;
  now?: (() => number) | undefined;
}

class ServerStartedError extends LatchkeyError {
  override name = 'ServerStartedError';
}

/** One relay inside this process, on loopback. It needs no CometBFT, and replicates nothing. */
export class DefaultServer implements Server {
  readonly #options: ServerOptions;
  readonly #acceptor: Acceptor;
  readonly #http = createServer({ keepAliveTimeout: 0 });
  #db: Database | undefined;

  constructor(options: ServerOptions = {}) {
    this.#options = options;
    this.#acceptor = options.acceptor ?? new DefaultAcceptor();
  }

  getAcceptor(): Acceptor {
    return this.#acceptor;
  }

  async mustStart(): Promise<RelaySet> {
    if (this.#db) throw new ServerStartedError('The server has started already.');
    const { acceptor, folder, port = 0, quotas, now = Date.now } = this.#options;
    this.#db = new Database(folder && join(folder, 'relay.db'));
    try {
      const chain = new SingleValidatorChain(this.#db, {
        acceptor,
        quotas,
        now,
        random: randomBytes,
        report: console.error,
      });
      this.#http.on('request', (request, response) => {
        respond(chain, request, response).catch(() => response.destroy());
      });
      const { url } = await listenOnLoopback(this.#http, port, 'The relay');
      return {
        name: 'This computer',
        chainId: chain.chainId,
        relays: [{ name: 'local', url, ...chain.validator }],
      };
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  async close(): Promise<void> {
    await closeServer(this.#http.removeAllListeners('request'));
    this.#db?.close();
    this.#db = undefined;
  }
}

async function respond(
  chain: SingleValidatorChain,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  // A web page cannot send this type to another origin without leave, which is not given.
  if (request.headers['content-type'] !== 'application/json') return void response.writeHead(415).end();
  const body = await readUpTo(MAX_BODY_BYTES, request);
  if (!body) return void response.writeHead(413).end();
  const reply = await answerRpc(chain, body.toString());
  response.writeHead(200, { 'content-type': 'application/json' }).end(reply);
}
