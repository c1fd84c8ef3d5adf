import * as z from 'zod';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { Relay } from '../../../shared/relays.ts';
import { NodeError, NodeUnreachableError } from '../../postchain/errors.ts';
import { decodeGtv } from '../../postchain/gtv/decode.ts';
import { encodeGtv } from '../../postchain/gtv/encode.ts';
import { exchange } from '../../postchain/rest/exchange.ts';
import type { Settings } from '../../postchain/settings.ts';
import { ABORT_EARLY } from '../../postchain/shapes.ts';
import { Decimal, SignedHeader, TxResult } from '../comet/block.ts';
import { TxProof } from '../comet/verify.ts';
import { type QueryInput, type QueryName, type QueryResult, SHAPES } from '../queries.ts';

const Envelope = z.object({
  result: z.unknown().optional(),
  error: z.object({ message: z.string(), data: z.string().optional() }).optional(),
});
const Status = z.object({
  node_info: z.object({ network: z.string() }),
  sync_info: z.object({ latest_block_height: Decimal, catching_up: z.boolean() }),
});
const AbciResult = z.object({ code: z.int(), log: z.string() });
const QueryReply = z.object({
  response: z.object({ code: z.int(), log: z.string(), value: z.base64().nullable(), height: Decimal }),
});
const TxReply = z.object({ height: Decimal, tx: z.base64(), proof: z.object({ proof: TxProof }) });
const Commit = z.object({ signed_header: SignedHeader });
const Results = z.object({ txs_results: z.array(TxResult) });

/** How CometBFT says that it does not have something yet. */
const NOT_AVAILABLE_YET = /not found|must be less than or equal to|could not find results/;

/** One relay did not serve a request. It says nothing about the batch. */
export class RelayError extends LatchkeyError {
  override name = 'RelayError';

  constructor(relay: Relay, fault: string, options?: ErrorOptions & { nodeWords?: string | undefined }) {
    super(`${relay.name} ${fault}.`, options);
  }
}

const base64 = (bytes: Uint8Array) => Buffer.from(bytes).toString('base64');

/** CometBFT's JSON-RPC on one relay. Answers are checked for their shape here, and believed nowhere. */
export class Rpc {
  readonly relay: Relay;
  readonly #settings: Settings;
  readonly #signal: AbortSignal | undefined;

  constructor(relay: Relay, settings: Settings, signal?: AbortSignal) {
    this.relay = relay;
    this.#settings = settings;
    this.#signal = signal;
  }

  async status() {
    const { node_info, sync_info } = await this.#call('status', {}, Status);
    const height = Number(sync_info.latest_block_height);
    return { chainId: node_info.network, height, catchingUp: sync_info.catching_up };
  }

  /** Asks the application, and leaves the mempool alone. */
  check(tx: Uint8Array) {
    return this.#call('check_tx', { tx: base64(tx) }, AbciResult);
  }

  /** A relay often has a batch already, since gossip can be faster than the sender. */
  async send(tx: Uint8Array) {
    const sending = this.#call('broadcast_tx_sync', { tx: base64(tx) }, AbciResult);
    return (await ignoringError(/tx already exists in cache$/, sending)) ?? { code: 0, log: '' };
  }

  async query<Name extends QueryName>(
    name: Name,
    input: QueryInput<Name>,
  ): Promise<{ answer: QueryResult<Name>; height: number }> {
    const data = Buffer.from(encodeGtv(input)).toString('hex');
    const { response } = await this.#call('abci_query', { path: name, data }, QueryReply);
    if (response.code !== 0) throw this.#refused(response.log);
    const answer = this.#read(() =>
      SHAPES[name].gives.parse(decodeGtv(Buffer.from(response.value ?? '', 'base64')), ABORT_EARLY),
    );
    return { answer, height: Number(response.height) };
  }

  async transaction(hash: Uint8Array) {
    const found = await ignoringError(
      NOT_AVAILABLE_YET,
      this.#call('tx', { hash: base64(hash), prove: true }, TxReply),
    );
    return found && { height: Number(found.height), tx: found.tx, proof: found.proof.proof };
  }

  /** With no height, the newest. */
  async commit(height?: number) {
    const input = height === undefined ? {} : { height: String(height) };
    return (await ignoringError(NOT_AVAILABLE_YET, this.#call('commit', input, Commit)))?.signed_header;
  }

  async results(height: number) {
    return (
      await ignoringError(NOT_AVAILABLE_YET, this.#call('block_results', { height: String(height) }, Results))
    )?.txs_results;
  }

  async #call<Result>(method: string, params: object, shape: z.ZodType<Result>): Promise<Result> {
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
    const reply = await exchange(this.relay.url, { path: '/', body }, this.#settings, this.#signal).catch(
      (cause) => Promise.reject(cause instanceof NodeError ? this.#unreachable(cause) : cause),
    );
    const status = reply.status === 200 ? '' : ` (HTTP ${reply.status})`;
    const { result, error } = this.#read(() => Envelope.parse(JSON.parse(reply.body.toString())), status);
    if (error) throw this.#refused(error.data ?? error.message);
    return this.#read(() => shape.parse(result, ABORT_EARLY));
  }

  #read<Result>(read: () => Result, detail = ''): Result {
    try {
      return read();
    } catch (cause) {
      throw new RelayError(this.relay, `does not answer as a relay does${detail}`, { cause });
    }
  }

  #refused(nodeWords: string): RelayError {
    return new RelayError(this.relay, 'could not serve the request', { nodeWords });
  }

  #unreachable(cause: NodeError): RelayError {
    const fault = !(cause instanceof NodeUnreachableError)
      ? 'sent a reply that cannot be used'
      : cause.reason === 'timeout'
        ? 'did not answer in time'
        : 'cannot be reached';
    return new RelayError(this.relay, fault, { cause });
  }
}

/** Nothing, where the relay's error is the expected one. */
function ignoringError<Result>(expected: RegExp, call: Promise<Result>): Promise<Result | undefined> {
  return call.catch((error) =>
    error instanceof RelayError && expected.test(error.nodeWords ?? '') ? undefined : Promise.reject(error),
  );
}
