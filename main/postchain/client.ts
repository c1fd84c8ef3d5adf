import { BlockRid, ChainRid, TxRid } from '../../shared/ids.ts';
import { searchByTime } from './block-search.ts';
import { type SignatureProvider, TransactionBuilder } from './builder.ts';
import { InvalidSettingError, QueryNotFoundError } from './errors.ts';
import type { Gtv, GtvDict } from './gtv/value.ts';
import { type HashVersion, toHashVersion } from './merkle.ts';
import { findDirectory } from './nodes/discovery.ts';
import type { NodeHealth } from './nodes/health.ts';
import { fixedPool, type Pool } from './nodes/pool.ts';
import {
  type Cancellable,
  givenPool,
  type NetworkOptions,
  pinnedDirectory,
  poolOf,
  type RidInput,
  toRid,
} from './options.ts';
import { ignoreNodeError, type PollOptions, poll } from './polling.ts';
import { type Block, type BlockFilter, blockCall, blocksCall } from './rest/blocks.ts';
import { chainRidCall, type LastBlock, lastBlockCall, type QueryArgs, queryCall } from './rest/chain.ts';
import { configurationCall, hashVersionCall, readAtHeight } from './rest/configuration.ts';
import { type Call, parseReply } from './rest/reply.ts';
import {
  inclusionCall,
  type PostResult,
  postCall,
  proofCall,
  statusCall,
  type TransactionFilter,
  type TransactionInfo,
  type TransactionStatus,
  transactionCall,
  transactionCountCall,
  transactionsCall,
} from './rest/transactions.ts';
import { type OperationInput, type Receipt, type SendOptions, send, signUnique } from './sending.ts';
import { type Settings, wholeNumber } from './settings.ts';
import type { Shape } from './shapes.ts';

export interface Query<T = Gtv> extends Cancellable {
  name: string;
  args?: QueryArgs;
  shape?: Shape<T> | undefined;
}

/** `unknown`: the wait ended first. The transaction may still be confirmed. */
export type FinalStatus = { status: 'confirmed' | 'unknown' } | { status: 'rejected'; reason: string };

type AtHeight = Cancellable & { height?: number | undefined };
/** `node`: the one that took the transaction, which alone need know that it waits or was rejected. */
type StatusOptions = Cancellable & { node?: string | undefined };
type BlockOptions = Cancellable & { withData?: boolean };
type QueryOptions<T> = Cancellable & { shape?: Shape<T> | undefined };

/** What holds for every request of a client that was derived from another. */
type Scope = Cancellable & { byMajority?: boolean };

/** How a node rejects the second copy of a transaction whose first it is putting in a block. */
const DUPLICATE_TRANSACTION = /^Failed to save tx .*transactions_tx_rid_key/s;

/** One chain, reached through its nodes. Making one sends nothing. */
export class ChainClient {
  readonly chainRid: ChainRid;
  readonly settings: Readonly<Settings>;
  readonly #pool: Pool;
  readonly #scope: Scope;
  #firstBlockTime: number | undefined;

  constructor(options: NetworkOptions & { chainRid: RidInput }, pool?: Pool, scope: Scope = {}) {
    this.chainRid = toRid(ChainRid, options.chainRid);
    this.#pool = pool ?? poolOf(this.chainRid, options);
    this.#scope = scope;
    this.settings = this.#pool.connection.settings;
  }

  /** The same client, kept to one node. The signal cancels all of its requests. */
  on(nodeUrl: string, { signal }: Cancellable = {}): ChainClient {
    const pool = fixedPool(this.#pool.connection, nodeUrl);
    return new ChainClient({ chainRid: this.chainRid }, pool, { signal: this.#ends(signal) });
  }

  /** The same client, whose reads need the agreement of its nodes under any strategy. */
  byMajority(): ChainClient {
    return new ChainClient({ chainRid: this.chainRid }, this.#pool, { ...this.#scope, byMajority: true });
  }

  async nodes({ signal }: Cancellable = {}): Promise<string[]> {
    return [...(await this.#pool.nodes(signal))];
  }

  /** What the requests so far have shown of each node. */
  async health(options?: Cancellable): Promise<NodeHealth[]> {
    return (await this.nodes(options)).map((node) => this.#pool.connection.health.of(node));
  }

  /** Asks every node for its height, once, and gives their health after that. */
  async checkHealth({ signal }: Cancellable = {}): Promise<NodeHealth[]> {
    const check = (node: string) =>
      this.#pool.connection.ask(node, this.#lastBlockCall(), this.#ends(signal));
    await Promise.all((await this.nodes({ signal })).map(check));
    return this.health({ signal });
  }

  /** With a `shape`, the result is checked and gets its type. A type argument alone is taken on trust. */
  query<T = Gtv, Args extends QueryArgs = QueryArgs>(
    name: string,
    args?: Args,
    options?: QueryOptions<T>,
  ): Promise<NoInfer<T>>;
  query<T = Gtv>(query: Query<T>): Promise<NoInfer<T>>;
  async query(first: string | Query<unknown>, given?: QueryArgs, options?: QueryOptions<unknown>) {
    const { name, args, shape, signal } =
      typeof first === 'string'
        ? { name: first, args: given, shape: options?.shape, signal: options?.signal }
        : first;
    const { node, value } = await this.#run(queryCall(this.chainRid, name, args ?? {}), signal);
    // Checked after failover: a chain that runs another dapp than expected is no fault of a node.
    return shape ? parseReply(node, value, shape) : value;
  }

  /** Asks each time, because an update of the chain can change it. */
  async hashVersion({ height, signal }: AtHeight = {}): Promise<HashVersion> {
    const told = await readAtHeight(
      (call) => this.#run(call, signal),
      hashVersionCall,
      this.chainRid,
      height,
    );
    return toHashVersion(told ?? 1);
  }

  /** Null if the nodes are too old to show it. */
  async configuration({ height, signal }: AtHeight = {}): Promise<GtvDict | null> {
    return readAtHeight((call) => this.#run(call, signal), configurationCall, this.chainRid, height);
  }

  /** An empty transaction, under the chain's hash version. */
  async newTransaction({ signal }: Cancellable = {}): Promise<TransactionBuilder> {
    return new TransactionBuilder(this.chainRid, await this.hashVersion({ signal }));
  }

  /** Posts and waits. Unless it was cancelled, an error means that no node took the transaction. */
  async send(transaction: TransactionBuilder | Uint8Array, options: SendOptions = {}): Promise<Receipt> {
    return send(this, transaction, options);
  }

  /** Adds a `nop`, so each call makes a new transaction. */
  async signAndSend(
    operations: OperationInput | OperationInput[],
    signers: SignatureProvider | SignatureProvider[],
    options: SendOptions = {},
  ): Promise<Receipt> {
    return this.send(await signUnique(await this.newTransaction(options), operations, signers), options);
  }

  /** After any error but `TransactionRefusedError`, a node may have the transaction. `node` is tried first. */
  async post(transaction: Uint8Array, { node, signal }: StatusOptions = {}): Promise<PostResult> {
    return this.#run({ ...postCall(this.chainRid, transaction), firstNode: node }, signal);
  }

  /** A node can call a transaction rejected that is in a block, so the blocks have the last word. */
  async status(rid: RidInput, { node, signal }: StatusOptions = {}): Promise<TransactionStatus> {
    const told = await this.#run(statusCall(this.chainRid, toRid(TxRid, rid), node), signal);
    const votes = this.#scope.byMajority || this.settings.strategy === 'query-majority';
    const needsVote = votes && told.status === 'confirmed';
    if (told.status !== 'rejected' && !needsVote) return told;
    if (await this.landing(rid, { signal })) return { status: 'confirmed' };
    return told.status === 'rejected' && !DUPLICATE_TRANSACTION.test(told.reason)
      ? told
      : { status: 'waiting' };
  }

  /** Polls until the transaction is confirmed or rejected. Nodes that fail meanwhile do not end the wait. */
  async waitFor(input: RidInput, options: StatusOptions & PollOptions = {}): Promise<FinalStatus> {
    const rid = toRid(TxRid, input);
    const look = async (): Promise<FinalStatus | null> => {
      const told = await this.status(rid, options).catch(ignoreNodeError);
      if (told?.status === 'confirmed') return { status: 'confirmed' };
      return told?.status === 'rejected' ? told : null;
    };
    const settled = await poll(look, this.settings, { ...options, signal: this.#ends(options.signal) });
    if (settled) return settled;
    // A node that is behind goes on saying "waiting" of a transaction that others have in a block.
    return {
      status: (await this.landing(rid, options).catch(ignoreNodeError)) ? 'confirmed' : 'unknown',
    };
  }

  /** Null if the transaction is in no block. */
  async transactionInfo(rid: RidInput, { signal }: Cancellable = {}): Promise<TransactionInfo | null> {
    return this.#run(transactionCall(this.chainRid, toRid(TxRid, rid)), signal);
  }

  /**
   * Null if the transaction is in no block. A node too old to say in which has its last block stand in.
   * With `asOf`, a block that has just been seen, no cache can give an answer from before that block.
   */
  async landing(
    rid: RidInput,
    { signal, asOf }: Cancellable & { asOf?: LastBlock['rid'] | undefined } = {},
  ): Promise<Omit<LastBlock, 'rid'> | null> {
    const found = await this.#run(inclusionCall(this.chainRid, toRid(TxRid, rid), asOf), signal);
    if (found !== 'somewhere') return found && { height: found.blockHeight, timestamp: found.timestamp };
    const { height, timestamp } = await this.lastBlock({ signal });
    return { height, timestamp };
  }

  /** The proof as the node encodes it, unchecked. Null if the transaction is in no block. */
  async confirmationProof(rid: RidInput, { signal }: Cancellable = {}): Promise<Uint8Array | null> {
    return this.#run(proofCall(this.chainRid, toRid(TxRid, rid)), signal);
  }

  /** Newest first. */
  async transactions(filter: TransactionFilter & Cancellable = {}): Promise<TransactionInfo[]> {
    const found = await this.#run(transactionsCall(this.chainRid, filter), filter.signal);
    // An older node does not know this bound.
    return found.filter(({ timestamp }) => timestamp > (filter.afterTime ?? -1));
  }

  async transactionCount({ signal }: Cancellable = {}): Promise<number> {
    return this.#run(transactionCountCall(this.chainRid), signal);
  }

  async lastBlock({ signal }: Cancellable = {}): Promise<LastBlock> {
    try {
      return await this.#run(this.#lastBlockCall(), signal);
    } catch (error) {
      // The query belongs to a module that a chain can do without.
      const [last] = error instanceof QueryNotFoundError ? await this.blocks({ limit: 1, signal }) : [];
      if (!last) throw error;
      return { rid: last.rid, height: last.height, timestamp: last.timestamp };
    }
  }

  async blockAt(height: number, { withData, signal }: BlockOptions = {}): Promise<Block | null> {
    const told = await this.#run(blockCall(this.chainRid, height, withData), signal);
    if (told !== undefined) return told;
    const list = (filter: BlockFilter) => this.blocks({ ...filter, withData, signal });
    const found = await searchByTime(list, height, height === 0 ? this.#firstBlockTime : undefined);
    if (height === 0) this.#firstBlockTime = found?.timestamp;
    return found;
  }

  async block(rid: RidInput, { withData, signal }: BlockOptions = {}): Promise<Block | null> {
    return (await this.#run(blockCall(this.chainRid, toRid(BlockRid, rid), withData), signal)) ?? null;
  }

  /** Newest first. */
  async blocks(filter: BlockFilter & Cancellable = {}): Promise<Block[]> {
    const { beforeHeight, ...rest } = filter;
    const blocks = await this.#run(blocksCall(this.chainRid, filter), filter.signal);
    // An older node knows no bound but `beforeTime`.
    if (beforeHeight === undefined || blocks.every(({ height }) => height < beforeHeight)) {
      const { afterHeight = -1, afterTime = -1 } = filter;
      return blocks.filter(({ height, timestamp }) => height > afterHeight && timestamp > afterTime);
    }
    const bound = await this.blockAt(beforeHeight, { signal: filter.signal });
    return bound ? this.blocks({ ...rest, beforeTime: bound.timestamp }) : [];
  }

  #run<T>(call: Call<T>, signal?: AbortSignal): Promise<T> {
    return this.#pool.run({ ...call, byMajority: this.#scope.byMajority }, this.#ends(signal));
  }

  #ends(own?: AbortSignal): AbortSignal | undefined {
    const { signal } = this.#scope;
    return signal && own ? AbortSignal.any([signal, own]) : (signal ?? own);
  }

  #lastBlockCall(): Call<LastBlock> {
    return lastBlockCall(this.chainRid, (node, height) =>
      this.#pool.connection.health.reportedHeight(node, height),
    );
  }
}

/** Also takes a chain by its number on the given nodes, which it then has to ask. */
export async function createClient(
  options: NetworkOptions & Cancellable & { chainRid?: RidInput | undefined; chainIid?: number | undefined },
): Promise<ChainClient> {
  const { chainRid, chainIid, signal } = options;
  if (chainRid !== undefined && chainIid === undefined) return new ChainClient({ ...options, chainRid });
  if (chainRid !== undefined || chainIid === undefined) {
    throw new InvalidSettingError('Say which chain: give either chainRid or chainIid.');
  }
  const pool = givenPool(options);
  const found = await (wholeNumber('chainIid', chainIid, 0) === 0
    ? findDirectory(pool, pinnedDirectory(options), signal)
    : pool.run(chainRidCall(chainIid), signal));
  return new ChainClient({ ...options, chainRid: found });
}
