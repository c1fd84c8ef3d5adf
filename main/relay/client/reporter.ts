import { isDeepStrictEqual } from 'node:util';
import { fromHex } from '../../../shared/bytes.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { RelayProgress, RelaySet, Stage } from '../../../shared/relays.ts';
import type { Draft } from '../batch.ts';
import { transactionHash } from '../ids.ts';
import { removedBy } from '../items.ts';
import type { Committed } from '../receipt.ts';

export interface BroadcastStatus {
  stage: Stage;
  /** Why it has failed, or why its fate is unknown. */
  error?: Error;
  /** Of the records that are written or removed, in the batch's order. */
  txHashes: Uint8Array[];
  relays: RelayProgress[];
  /** Once it is committed: what was proven, and the proof as a file for `checkReceipt`. */
  committed?: Committed;
  receipt?: string;
}

export type Notifier = (status: BroadcastStatus) => void;

export class FateUnknownError extends LatchkeyError {
  override name = 'FateUnknownError';

  constructor(options?: ErrorOptions) {
    super(
      'No relay has shown what became of the batch. It may still be stored, so do not send it anew.',
      options,
    );
  }
}

/** Keeps a broadcast's status, and tells the notifier of each change up to the last. */
export class Reporter {
  #notifier: Notifier | undefined;
  #status: BroadcastStatus;

  constructor({ kind, items }: Pick<Draft, 'kind' | 'items'>, set: RelaySet, notifier: Notifier) {
    this.#notifier = notifier;
    this.#status = {
      stage: 'accepting',
      txHashes: items.map((item) =>
        kind === 'write' ? transactionHash(item) : fromHex(removedBy(item).hash),
      ),
      relays: set.relays.map(({ name }) => ({ name, state: 'waiting' })),
    };
  }

  stage(stage: Stage, error?: Error): void {
    const { txHashes, relays } = this.#status;
    this.#notify({ stage, txHashes, relays, ...(error && { error }) });
  }

  relay(progress: RelayProgress): void {
    const relays = this.#status.relays.map((each) => (each.name === progress.name ? progress : each));
    if (!isDeepStrictEqual(relays, this.#status.relays)) this.#notify({ ...this.#status, relays });
  }

  verifying(): void {
    if (this.#status.stage === 'sending') this.stage('verifying');
  }

  overdue(): void {
    if (this.#status.stage !== 'unknown') this.stage('unknown', new FateUnknownError());
  }

  commit(committed: Committed, receipt: string): BroadcastStatus {
    const relays = this.#status.relays.map((each): RelayProgress => {
      // A relay that refused a batch still signs the block once the others have agreed on it.
      const shows = committed.signers.includes(each.name) && each.state !== 'refused';
      return shows ? { name: each.name, state: 'signed' } : each;
    });
    return this.#end({ stage: 'committed', txHashes: this.#status.txHashes, relays, committed, receipt });
  }

  giveUp(stage: 'failed' | 'unknown', error: unknown): BroadcastStatus {
    return this.#end({
      ...this.#status,
      stage,
      error: error instanceof Error ? error : new Error(String(error)),
    });
  }

  #end(status: BroadcastStatus): BroadcastStatus {
    this.#notify(status);
    this.#notifier = undefined;
    return status;
  }

  #notify(status: BroadcastStatus): void {
    this.#status = status;
    this.#notifier?.(status);
  }
}
