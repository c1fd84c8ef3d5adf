import { unlessCancelled } from '../../postchain/nodes/waiting.ts';
import { type Acceptor, callbacksFor } from '../acceptor.ts';
import { digestOf } from '../batch.ts';
import { Refusal } from '../refusals.ts';
import type { Change } from './state.ts';

/** CometBFT waits for each answer, so a slow Acceptor would hold up the whole relay. */
const PATIENCE_MS = 2000;
const MAX_WAITING_BYTES = 128 * 2 ** 20;
const MAX_WORDS = 300;

interface Vetted {
  accepted: Promise<void>;
  rollback(): Promise<void>;
  expires: number;
  bytes: number;
}

/**
 * An operator's Acceptor. It is asked once for a draft that it accepts, however often that is signed, checked
 * and proposed. If blocks then pass the draft's expiry without it, it is told to roll back.
 */
export class Vetting {
  readonly #acceptor: Acceptor;
  readonly #report: (error: unknown) => void;
  readonly #waiting = new Map<string, Vetted>();
  #bytes = 0;

  constructor(acceptor: Acceptor, report: (error: unknown) => void) {
    this.#acceptor = acceptor;
    this.#report = report;
  }

  isFullFor({ batch }: Change): boolean {
    return this.#bytes > MAX_WAITING_BYTES && !this.#waiting.has(digestOf(batch));
  }

  async vet(change: Change): Promise<void> {
    const digest = digestOf(change.batch);
    const { accepted } = this.#waiting.get(digest) ?? this.#ask(digest, change);
    const patience = AbortSignal.timeout(PATIENCE_MS);
    await unlessCancelled(accepted, patience).catch((error) => {
      const words = patience.aborted
        ? 'Its Acceptor took too long.'
        : error instanceof Error
          ? error.message
          : error;
      throw new Refusal('not-accepted', String(words).slice(0, MAX_WORDS).toWellFormed());
    });
  }

  /** After each commit. */
  settle(committed: Change[], blockTime: number): void {
    for (const { batch } of committed) this.#forget(digestOf(batch));
    for (const [digest, { expires, accepted, rollback }] of this.#waiting) {
      if (expires >= blockTime) continue;
      this.#forget(digest);
      accepted.then(rollback, () => undefined).catch(this.#report);
    }
  }

  #ask(digest: string, { batch, erased }: Change): Vetted {
    const records = batch.kind === 'write' ? batch.items : erased;
    // Copies, so that an Acceptor cannot change what is stored.
    const transactions = records.map(({ data, fingerprint }) => ({ data: Buffer.from(data), fingerprint }));
    const { accept, rollback } = callbacksFor(this.#acceptor, batch, transactions);
    const bytes = transactions.reduce((sum, { data }) => sum + data.length, batch.bytes.length);
    const vetted = { accepted: accept(), rollback, expires: batch.expires, bytes };
    this.#waiting.set(digest, vetted);
    this.#bytes += bytes;
    vetted.accepted.catch(() => this.#forget(digest));
    return vetted;
  }

  #forget(digest: string): void {
    this.#bytes -= this.#waiting.get(digest)?.bytes ?? 0;
    this.#waiting.delete(digest);
  }
}
