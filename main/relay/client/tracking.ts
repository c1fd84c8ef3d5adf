import { setMaxListeners } from 'node:events';
import { fromHex } from '../../../shared/bytes.ts';
import { LatchkeyError, toFailure } from '../../../shared/errors.ts';
import { pause } from '../../postchain/nodes/waiting.ts';
import { provenSequence } from '../accounts.ts';
import { type Batch, digestOf } from '../batch.ts';
import { type CommitProof, UnprovenError, verifyHeader } from '../comet/verify.ts';
import { type Committed, checkCommitProof, formatReceipt } from '../receipt.ts';
import { codeOf, refusalOf } from '../refusals.ts';
import { type RelayConnection, rpcsOf } from './quorum.ts';
import type { Reporter } from './reporter.ts';
import type { Rpc } from './rpc.ts';

/** One relay is asked often. The others are there in case it is down, behind or lying. */
const DELAY_MS = { shortest: 20, longest: 2000 };
/** The block after a batch's own is due at once, and is all that the proof still lacks. */
const NEXT_BLOCK = { delay: 5, looks: 60 };
/** A mempool does not outlast a restart, and a relay that is a block behind refuses a sequence number. */
const RESEND_MS = 3000;
const UNKNOWN_AFTER_MS = 10_000;

/** Each of these is proven by the pinned validators' signatures. Nothing else ends the tracking. */
export type BatchOutcome =
  | { kind: 'committed'; committed: Committed; receipt: string }
  | { kind: 'sequence-taken' }
  | { kind: 'expired' };

/** Sends signed bytes to every relay, again and again, until their outcome is proven or the signal aborts. */
export async function track(
  batch: Batch,
  connection: RelayConnection,
  reporter: Reporter,
  lead?: string,
): Promise<BatchOutcome> {
  const done = new AbortController();
  const signal = connection.signal ? AbortSignal.any([connection.signal, done.signal]) : done.signal;
  setMaxListeners(0, signal);
  const { clock } = connection.settings;
  const rpcs = rpcsOf({ ...connection, signal });
  const began = clock.now();

  const watch = async (rpc: Rpc, index: number): Promise<BatchOutcome> => {
    const watcher = new Watcher(batch, rpc, connection, reporter);
    const isLead = lead === undefined ? index === 0 : rpc.relay.name === lead;
    let delay = isLead ? DELAY_MS.shortest : DELAY_MS.longest;
    const orDown = async <Result>(step: Promise<Result>) =>
      step.catch((error) => {
        if (signal.aborted || !(error instanceof LatchkeyError)) throw error;
        reporter.relay({ name: rpc.relay.name, state: 'down', cause: toFailure(error) });
      });
    for (;;) {
      await orDown(watcher.send());
      const isDue = watcher.isNextBlockDue;
      await pause(clock, isDue ? NEXT_BLOCK.delay : delay, signal);
      const outcome = await orDown(watcher.look());
      if (outcome) return outcome;
      if (clock.now() - began > UNKNOWN_AFTER_MS) reporter.overdue();
      if (!isDue) delay = Math.min(delay * 1.1, DELAY_MS.longest);
    }
  };
  try {
    return await Promise.race(rpcs.map(watch));
  } finally {
    done.abort();
  }
}

/** One batch on one relay. */
class Watcher {
  readonly #batch: Batch;
  readonly #rpc: Rpc;
  readonly #connection: RelayConnection;
  readonly #reporter: Reporter;
  #sendAt = 0;
  /** Kept while the block after it is being made. */
  #found: Omit<CommitProof, 'nextBlock'> | undefined;
  #looksForNextBlock = 0;

  constructor(batch: Batch, rpc: Rpc, connection: RelayConnection, reporter: Reporter) {
    this.#batch = batch;
    this.#rpc = rpc;
    this.#connection = connection;
    this.#reporter = reporter;
  }

  get isNextBlockDue(): boolean {
    return this.#found !== undefined && this.#looksForNextBlock < NEXT_BLOCK.looks;
  }

  /** A refusal settles nothing: a relay that has committed a batch refuses it too. */
  async send(): Promise<void> {
    const now = this.#connection.settings.clock.now();
    if (now < this.#sendAt || this.#found) return;
    this.#sendAt = now + RESEND_MS;
    const result = await this.#rpc.send(this.#batch.bytes);
    const { name } = this.#rpc.relay;
    const hasIt = result.code === 0 || result.code === codeOf('applied');
    if (hasIt) this.#reporter.relay({ name, state: 'received' });
    else if (result.code !== codeOf('sequence')) {
      this.#reporter.relay({ name, state: 'refused', cause: toFailure(refusalOf(result)) });
    }
  }

  async look(): Promise<BatchOutcome | undefined> {
    this.#found ??= await this.#find();
    if (!this.#found) return (await this.#hasExpired()) ? { kind: 'expired' } : undefined;
    this.#looksForNextBlock++;
    const nextBlock = await this.#rpc.commit(Number(this.#found.block.header.height) + 1);
    if (!nextBlock) return undefined;
    const commitProof = { ...this.#found, nextBlock };
    this.#found = undefined;
    return this.#judge(commitProof);
  }

  async #find() {
    const { address, id, sequence } = this.#batch;
    const { answer: hash } = await this.#rpc.query('outcome', { address, id, sequence });
    const included = hash && (await this.#rpc.transaction(hash));
    if (!included) return undefined;
    this.#reporter.verifying();
    const { height, tx, proof } = included;
    const [block, results] = await Promise.all([this.#rpc.commit(height), this.#rpc.results(height)]);
    return block && results && { tx, proof, block, results };
  }

  #judge(commitProof: CommitProof): BatchOutcome {
    const { batch, committed } = checkCommitProof(commitProof, this.#connection.set);
    if (digestOf(batch) === digestOf(this.#batch)) {
      return { kind: 'committed', committed, receipt: formatReceipt(commitProof) };
    }
    const isRival = batch.address === this.#batch.address && batch.sequence === this.#batch.sequence;
    if (isRival) return { kind: 'sequence-taken' };
    throw new UnprovenError('it is of another batch');
  }

  /** A header past the expiry, over a state in which the sequence number is unused. No clock of ours counts. */
  async #hasExpired(): Promise<boolean> {
    const { address, sequence, expires } = this.#batch;
    if (this.#connection.settings.clock.now() <= expires) return false;
    const { answer: proof, height } = await this.#rpc.query('account-proof', { address });
    const block = (await this.#rpc.commit(height + 1)) ?? (await this.#rpc.commit());
    if (!block || Date.parse(block.header.time) <= expires) return false;
    verifyHeader(block, this.#connection.set);
    const used = provenSequence(address, proof, fromHex(block.header.app_hash));
    return used !== undefined && used < sequence;
  }
}
