import * as z from 'zod';
import { decodeGtv } from '../../postchain/gtv/decode.ts';
import { encodeGtv } from '../../postchain/gtv/encode.ts';
import { unlessCancelled } from '../../postchain/nodes/waiting.ts';
import { bytes } from '../../postchain/shapes.ts';
import { type Acceptor, callbacksFor } from '../acceptor.ts';
import { type Batch, decodeBatch, digestOf } from '../batch.ts';
import { rawTxToTransaction, type Transaction, transactionToRawTx } from '../ids.ts';
import { Refusal } from '../refusals.ts';
import type { Database } from './database.ts';
import type { Change } from './state.ts';

/** CometBFT waits for each answer, so a slow Acceptor would hold up the whole relay. */
const ACCEPTOR_TIMEOUT_MS = 2000;
const MAX_WAITING_BYTES = 128 * 2 ** 20;
const MAX_WORDS = 300;

/** This relay's own, and no part of the state that relays agree on. */
const SCHEMA = `CREATE TABLE IF NOT EXISTS accepted (
  digest TEXT PRIMARY KEY, expires INTEGER NOT NULL, batch BLOB NOT NULL, erased BLOB NOT NULL)`;

const SummaryRow = z.object({ digest: z.string(), expires: z.int(), size: z.int() });
const AcceptedRow = z.object({
  batch: z.pipe(bytes, z.transform(decodeBatch)),
  erased: z.pipe(
    bytes,
    z.transform((encoded) => z.array(bytes).parse(decodeGtv(encoded)).map(rawTxToTransaction)),
  ),
});

interface PendingAcceptance {
  accepted: Promise<void>;
  expires: number;
  size: number;
}

/**
 * An operator's Acceptor. It is asked once for a draft that it accepts, however often that is signed, checked
 * and proposed. If blocks then pass the draft's expiry without it, it is told to roll back, also after a restart.
 */
export class AcceptorRunner {
  readonly #db: Database;
  readonly #acceptor: Acceptor | undefined;
  readonly #report: (error: unknown) => void;
  readonly #waiting = new Map<string, PendingAcceptance>();
  #size = 0;

  constructor(db: Database, acceptor: Acceptor | undefined, report: (error: unknown) => void) {
    this.#db = db;
    this.#acceptor = acceptor;
    this.#report = report;
    db.define(SCHEMA);
    const sql = 'SELECT digest, expires, length(batch) + length(erased) AS size FROM accepted';
    for (const { digest, ...listed } of db.each(SummaryRow, sql)) {
      this.#remember(digest, { ...listed, accepted: Promise.resolve() });
    }
  }

  isFullFor({ batch }: Change): boolean {
    return this.#size > MAX_WAITING_BYTES && !this.#waiting.has(digestOf(batch));
  }

  async accept(change: Change): Promise<void> {
    if (!this.#acceptor) return;
    const digest = digestOf(change.batch);
    const { accepted } = this.#waiting.get(digest) ?? this.#ask(this.#acceptor, digest, change);
    const timeout = AbortSignal.timeout(ACCEPTOR_TIMEOUT_MS);
    await unlessCancelled(accepted, timeout).catch((error) => {
      const words = timeout.aborted
        ? 'Its Acceptor took too long.'
        : error instanceof Error
          ? error.message
          : error;
      throw new Refusal('not-accepted', String(words).slice(0, MAX_WORDS).toWellFormed());
    });
  }

  /** In the transaction that commits them, with or without an Acceptor, so that none is ever rolled back. */
  release(committed: Change[]): void {
    if (this.#waiting.size > 0) for (const { batch } of committed) this.#drop(digestOf(batch));
  }

  /** After each commit. A rollback that a stop cuts short runs again after the next start. */
  rollBackExpired(blockTime: number): void {
    const acceptor = this.#acceptor;
    if (!acceptor) return;
    for (const [digest, { expires }] of this.#waiting) {
      const sql = 'SELECT batch, erased FROM accepted WHERE digest = ?';
      const stored = expires < blockTime && this.#db.get(AcceptedRow, sql, digest);
      if (!stored) continue;
      this.#forget(digest);
      callbacks(acceptor, stored)
        .rollback()
        .finally(() => this.#drop(digest))
        .catch(this.#report);
    }
  }

  #ask(acceptor: Acceptor, digest: string, change: Change): PendingAcceptance {
    const { expires, bytes: batch } = change.batch;
    const erased = encodeGtv(change.erased.map(transactionToRawTx));
    const keep = () => {
      // The other relays may have committed it while a slow Acceptor thought.
      if (!this.#waiting.has(digest)) return;
      this.#db.run('INSERT OR REPLACE INTO accepted VALUES (?, ?, ?, ?)', digest, expires, batch, erased);
    };
    const accepted = callbacks(acceptor, change).accept().then(keep);
    accepted.catch(() => this.#forget(digest));
    return this.#remember(digest, { accepted, expires, size: batch.length + erased.length });
  }

  #remember(digest: string, pending: PendingAcceptance): PendingAcceptance {
    this.#waiting.set(digest, pending);
    this.#size += pending.size;
    return pending;
  }

  #forget(digest: string): void {
    this.#size -= this.#waiting.get(digest)?.size ?? 0;
    this.#waiting.delete(digest);
  }

  #drop(digest: string): void {
    this.#db.run('DELETE FROM accepted WHERE digest = ?', digest);
    this.#forget(digest);
  }
}

function callbacks(acceptor: Acceptor, { batch, erased }: { batch: Batch; erased: Transaction[] }) {
  const records = batch.kind === 'write' ? batch.items : erased;
  // Copies, so that an Acceptor cannot change what is stored.
  const copies = records.map(({ data, fingerprint }) => ({ data: Buffer.from(data), fingerprint }));
  return callbacksFor(acceptor, batch, copies);
}
