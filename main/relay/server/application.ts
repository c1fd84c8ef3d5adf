import { expectedFailure, LatchkeyError } from '../../../shared/errors.ts';
import { describeMismatch } from '../../postchain/shapes.ts';
import type { Acceptor } from '../acceptor.ts';
import { DRY_RUN_SEQUENCE, openBatch } from '../batch.ts';
import { Refusal, WOULD_ACCEPT } from '../refusals.ts';
import { AcceptorRunner } from './acceptor-runner.ts';
import { type Database, RelayDataError } from './database.ts';
import { runQuery } from './query-handlers.ts';
import { Block } from './rules.ts';
import { type Change, type Head, Quotas, State } from './state.ts';

const MAX_LIFETIME_MS = 24 * 60 * 60_000;
/** What protobuf adds to a transaction in a block, at most. */
const TX_FRAME_BYTES = 6;

export interface AbciResult {
  code: number;
  log: string;
}
const OK: AbciResult = { code: 0, log: '' };

/** CometBFT never asks so. Going on could cost the relay its state. */
class OutOfOrderError extends LatchkeyError {
  override name = 'OutOfOrderError';
}

export interface ApplicationOptions {
  acceptor?: Acceptor | undefined;
  now(): number;
  /** For a rollback callback that throws. */
  report(error: unknown): void;
}

/**
 * The ABCI application. The Acceptor and this computer's clock have a say in what it takes, proposes and votes
 * for, but none in `finalizeBlock`. So relays with different Acceptors still agree on the state.
 */
export class Application {
  readonly #state: State;
  readonly #acceptorRunner: AcceptorRunner;
  readonly #now: () => number;
  #finalized: { head: Pick<Head, 'height' | 'time' | 'hash'>; changes: Change[] } | undefined;

  constructor(db: Database, { acceptor, now, report }: ApplicationOptions) {
    this.#state = new State(db);
    this.#acceptorRunner = new AcceptorRunner(db, acceptor, report);
    this.#now = now;
  }

  info(): { height: number; hash: Uint8Array } {
    const { height = 0, hash = new Uint8Array() } = this.#state.head() ?? {};
    return { height, hash };
  }

  initChain(chainId: string, quotas: unknown): Uint8Array {
    if (this.info().height > 0) throw new OutOfOrderError('The chain has begun already.');
    const parsed = Quotas.safeParse(quotas);
    if (!parsed.success)
      throw new RelayDataError(`The quotas are not valid: ${describeMismatch(parsed.error)}.`);
    this.#state.begin(chainId, parsed.data);
    return this.#head().hash;
  }

  /** The answer to a dry run holds the last sequence number that its owner used. */
  async checkTx(tx: Uint8Array): Promise<AbciResult> {
    try {
      const batch = openBatch(tx);
      const block = this.#block(Math.max(this.#head().time, this.#now()));
      const change = batch.sequence === DRY_RUN_SEQUENCE ? block.planDryRun(batch) : block.plan(batch);
      if (batch.expires > this.#now() + MAX_LIFETIME_MS) throw new Refusal('too-distant');
      if (this.#acceptorRunner.isFullFor(change)) throw new Refusal('busy');
      await this.#acceptorRunner.accept(change);
      return batch.sequence === DRY_RUN_SEQUENCE
        ? { code: WOULD_ACCEPT, log: String(change.account.sequence - 1) }
        : OK;
    } catch (error) {
      return abciResultOf(error);
    }
  }

  /** A block's time is that of the last votes, which after a halt is long ago. So the clock counts too. */
  async prepareProposal(txs: Uint8Array[], time: number, maxBytes: number): Promise<Uint8Array[]> {
    const block = this.#block(Math.max(time, this.#now()));
    let room = maxBytes;
    for (const tx of txs) {
      const size = tx.length + TX_FRAME_BYTES;
      if (size <= room && (await this.#admit(block, tx))) room -= size;
    }
    return block.changes.map(({ batch }) => batch.bytes);
  }

  /** No block may hold a batch that fails: its entry in CometBFT's index would replace that of a success. */
  async processProposal(txs: Uint8Array[], time: number): Promise<boolean> {
    const block = this.#block(time);
    for (const tx of txs) if (!(await this.#admit(block, tx))) return false;
    return true;
  }

  /** Writes nothing. If the process ends before `commit`, CometBFT gives it the block again. */
  finalizeBlock(
    txs: Uint8Array[],
    time: number,
    height: number,
  ): { results: AbciResult[]; hash: Uint8Array } {
    const block = this.#block(time);
    const results = txs.map((tx) => {
      try {
        block.add(block.plan(openBatch(tx)));
        return OK;
      } catch (error) {
        return abciResultOf(error);
      }
    });
    const { changes } = block;
    const hash =
      changes.length > 0 ? this.#state.hashWith(changes.map(({ account }) => account)) : this.#head().hash;
    this.#finalized = { head: { height, time, hash }, changes };
    return { results, hash };
  }

  commit(): void {
    if (!this.#finalized) throw new OutOfOrderError('There is no finalized block to commit.');
    const { head, changes } = this.#finalized;
    this.#finalized = undefined;
    this.#state.db.atomically(() => {
      this.#state.commit(head, changes);
      this.#acceptorRunner.release(changes);
    });
    this.#acceptorRunner.rollBackExpired(head.time);
  }

  query(name: string, data: Uint8Array): AbciResult & { value: Uint8Array; height: number } {
    const { height } = this.info();
    try {
      return { ...OK, value: runQuery(this.#state, name, data), height };
    } catch (error) {
      return { code: 1, log: expectedFailure(error).message, value: new Uint8Array(), height };
    }
  }

  async #admit(block: Block, tx: Uint8Array): Promise<boolean> {
    try {
      const change = block.plan(openBatch(tx));
      await this.#acceptorRunner.accept(change);
      block.add(change);
      return true;
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  }

  #block(time: number): Block {
    return new Block(this.#state, this.#head(), time);
  }

  #head(): Head {
    const head = this.#state.head();
    if (!head) throw new OutOfOrderError('The chain has not begun.');
    return head;
  }
}

/** Anything but a refusal, such as a disk fault, is this relay's alone, and must stop it rather than fork it. */
function abciResultOf(error: unknown): AbciResult {
  if (error instanceof Refusal) return { code: error.code, log: error.nodeWords ?? error.message };
  throw error;
}
