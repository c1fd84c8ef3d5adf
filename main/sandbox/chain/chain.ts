import type { DatabaseSync } from 'node:sqlite';
import { fromHex } from '../../../shared/bytes.ts';
import { BlockRid, type TxRid } from '../../../shared/ids.ts';
import { type Gtv, type GtvDict, toGtv } from '../../postchain/gtv/value.ts';
import { merkleHash } from '../../postchain/merkle.ts';
import { publicKeyOf, signDigest } from '../../postchain/signature.ts';
import { encodeTransaction, type Operation, transactionRid } from '../../postchain/transaction.ts';
import { fail } from '../dapp/errors.ts';
import type { Context } from '../dapp/module.ts';
import { reflection } from '../dapp/reflection.ts';
import { Tables } from '../dapp/tables.ts';
import { ADMIN_KEY } from '../keys.ts';
import { atomically, dropTables } from './database.ts';
import { deadlines } from './deadlines.ts';
import { BEGIN_BLOCK, type ChainDefinition, type NodeContext } from './definition.ts';
import { refuse } from './http-error.ts';
import { appendBlock, blocks, lastBlock, transactionSigners, transactions } from './ledger.ts';
import { recordSchedule, type ScheduledConfiguration, scheduleOf } from './schedule.ts';
import { type ValidatedTransaction, validateTransaction } from './validation.ts';

const MAX_REMEMBERED_REJECTIONS = 10_000;
/** On a chain that works by itself, no transaction runs at a chain time older than this. */
const MAX_BLOCK_AGE_MS = 2000;

type Status = { status: 'unknown' | 'waiting' | 'confirmed' } | { status: 'rejected'; rejectReason: string };

/** One chain: its queue, its blocks, and the dapp's state. */
export class Chain {
  readonly definition: ChainDefinition;
  readonly db: Tables;
  /** While this is set, posted transactions wait for `buildBlock`. */
  isHeld = false;
  readonly #database: DatabaseSync;
  readonly #network: NodeContext;
  readonly #schedule: [ScheduledConfiguration, ...ScheduledConfiguration[]];
  readonly #queue = new Map<TxRid, ValidatedTransaction>();
  /** As on a real node, a restart forgets these. */
  readonly #rejections = new Map<TxRid, string>();
  /** Kept until the next block. */
  #deadlines: number[] | undefined;

  constructor(definition: ChainDefinition, database: DatabaseSync, network: NodeContext) {
    this.definition = definition;
    this.db = new Tables(database, definition.iid);
    this.#database = database;
    this.#network = network;
    this.#schedule = scheduleOf(definition);
    atomically(database, () => {
      this.db.install([blocks]);
      if (definition.isWipedAtStart && this.height > 0) this.wipe();
      else this.#begin(network.now());
    });
  }

  /** The number of blocks, which is also the height of the next. */
  get height(): number {
    return (lastBlock(this.db)?.height ?? -1) + 1;
  }

  get deadlines(): number[] {
    if (!this.#deadlines) {
      const context = this.#context();
      this.#deadlines = deadlines.of(context).flatMap((read) => read(context));
    }
    return this.#deadlines;
  }

  /** As on a real node, a configuration answers queries as soon as the block before its height is built. */
  configurationAt(height = this.height): ScheduledConfiguration {
    return this.#schedule.findLast((scheduled) => scheduled.height <= height) ?? this.#schedule[0];
  }

  query(name: string, args: GtvDict): Gtv {
    if (name === 'last_block_info') {
      this.#passDeadlines();
      const { rid, height, timestamp } = this.db.get(blocks, { height: this.height - 1 });
      return { blockRID: rid, height, timestamp };
    }
    const owner = [...this.configurationAt().modules, reflection].find((module) => module.queries.has(name));
    const query = owner?.queries.get(name) ?? fail(`Unknown query: ${name}`);
    return toGtv(query.run(this.#context(), args));
  }

  post(data: Uint8Array): void {
    const transaction = this.#validate(data);
    if (transaction.isSpecial) fail('Cannot post special transaction');
    const { status } = this.status(transaction.rid);
    if (status === 'confirmed') refuse(409, 'Transaction already in database');
    if (status === 'waiting') refuse(409, 'Transaction already in queue');
    this.catchUp(MAX_BLOCK_AGE_MS);
    this.#queue.set(transaction.rid, transaction);
    if (!this.isHeld) this.buildBlock();
  }

  status(rid: TxRid): Status {
    if (this.db.find(transactions, { rid: fromHex(rid) })) return { status: 'confirmed' };
    if (this.#queue.has(rid)) return { status: 'waiting' };
    const rejectReason = this.#rejections.get(rid);
    return rejectReason === undefined ? { status: 'unknown' } : { status: 'rejected', rejectReason };
  }

  /** Runs what waits. If nothing of it succeeds there is no block, unless an empty one is asked for. */
  buildBlock({ mayBeEmpty = false } = {}): void {
    const waiting = [...this.#queue.values()];
    this.#queue.clear();
    atomically(this.#database, () => {
      const context = this.#context();
      const included = waiting.filter((transaction) => this.#attempt(transaction, context));
      if (included.length > 0 || mayBeEmpty) this.#append(included, this.#network.now());
    });
  }

  /**
   * A real chain that works by itself builds blocks all the time. This one builds a block when it is looked at and
   * has work that is due, so it needs no timer and does not grow while it is idle.
   */
  catchUp(maxBlockAge = Number.POSITIVE_INFINITY): void {
    if (!this.definition.nextBlockAt || this.isHeld) return;
    const context = this.#context();
    const due = Math.min(this.definition.nextBlockAt(context), context.time + maxBlockAge);
    if (due <= Math.max(this.#network.now(), context.time))
      this.runAsNode([{ name: BEGIN_BLOCK, args: [context.height] }]);
  }

  /** Puts a transaction of the admin's in a block of its own, or throws the dapp's reason. */
  runAsAdmin(operations: Operation[]): TxRid {
    this.catchUp(MAX_BLOCK_AGE_MS);
    return this.#runAtOnce(operations, [ADMIN_KEY]);
  }

  /** The same for what the node itself adds, which nobody signs. */
  runAsNode(operations: Operation[]): void {
    this.#runAtOnce(operations, []);
  }

  /** A client tells a wiped chain by its first block, so that differs even if the clock stands still. */
  wipe(): void {
    const { timestamp } = this.db.get(blocks, { height: 0 });
    atomically(this.#database, () => {
      dropTables(this.#database);
      this.#begin(Math.max(this.#network.now(), timestamp + 1));
    });
    this.#queue.clear();
    this.#rejections.clear();
  }

  /** Done when the chain is asked for its time, and not by a timer, because a test's clock can jump. */
  #passDeadlines(): void {
    if (this.isHeld || this.definition.library !== 'ft4') return;
    const [{ time }, now] = [this.#context(), this.#network.now()];
    const isDue = (deadline: number) => time <= deadline && deadline < now;
    if (this.#network.deadlines().some(isDue)) this.buildBlock({ mayBeEmpty: true });
  }

  #validate(data: Uint8Array): ValidatedTransaction {
    const { modules, configuration, version } = this.configurationAt();
    return validateTransaction(data, { ...this.definition, modules, configuration }, version, this.#network);
  }

  #runAtOnce(operations: Operation[], keys: Uint8Array[]): TxRid {
    const body = { chainRid: this.definition.rid, operations, signers: keys.map(publicKeyOf) };
    const signatures = keys.map((key) =>
      signDigest(fromHex(transactionRid(body, this.configurationAt().version)), key),
    );
    const transaction = this.#validate(encodeTransaction({ ...body, signatures }));
    atomically(this.#database, () => {
      transaction.run(this.#context());
      this.#append([transaction], this.#network.now());
    });
    return transaction.rid;
  }

  #begin(time: number): void {
    const entities = this.#schedule
      .flatMap(({ modules }) => modules)
      .flatMap((module) => [...module.entities.values()]);
    this.db.install([blocks, transactions, transactionSigners, ...entities]);
    if (this.definition.updates) recordSchedule(this.db, this.#schedule, this.definition.name, this.height);
    if (this.height > 0) return;
    this.#append([], time);
    if (this.definition.setUp) this.#runAtOnce(this.definition.setUp, [ADMIN_KEY]);
  }

  #attempt(transaction: ValidatedTransaction, context: Context): boolean {
    try {
      atomically(this.#database, () => transaction.run(context));
      return true;
    } catch (error) {
      // Even a bug in a dapp rejects only its own transaction. A failure of the database ends the block.
      if (!(error instanceof Error && this.#database.isTransaction)) throw error;
      const [oldest] = this.#rejections.keys();
      if (oldest && this.#rejections.size >= MAX_REMEMBERED_REJECTIONS) this.#rejections.delete(oldest);
      this.#rejections.set(transaction.rid, error.message);
      return false;
    }
  }

  #append(included: ValidatedTransaction[], time: number): void {
    const { rid: chainRid, hasBareHeaders, updates } = this.definition;
    const { version, hash } = this.configurationAt();
    const last = lastBlock(this.db);
    const extra: GtvDict = {
      ...(version > 1 && !hasBareHeaders && { merkle_hash_version: version }),
      ...(updates && { config_hash: hash }),
    };
    const header = {
      chainRid,
      previousRid: BlockRid.parse(last?.rid ?? chainRid),
      timestamp: Math.max(Math.floor(time), (last?.timestamp ?? -1) + 1),
      height: (last?.height ?? -1) + 1,
      extra,
    };
    appendBlock(this.db, header, included, version);
    this.#deadlines = undefined;
    this.#network.blockBuilt();
  }

  #context(): Context {
    const last = lastBlock(this.db);
    const height = (last?.height ?? -1) + 1;
    const { dapp, version } = this.configurationAt(height);
    return {
      dapp,
      db: this.db,
      network: this.#network,
      chainRid: fromHex(this.definition.rid),
      time: last?.timestamp ?? -1,
      height,
      hash: (value) => merkleHash(value, version),
    };
  }
}
