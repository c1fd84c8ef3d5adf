import { setMaxListeners } from 'node:events';
import type { BroadcastView } from '../../../shared/contract/relays.ts';
import { toFailure } from '../../../shared/errors.ts';
import { pause } from '../../postchain/nodes/waiting.ts';
import { callbacksFor, DefaultAcceptor } from '../../relay/acceptor.ts';
import { DRY_RUN_SEQUENCE, decodeBatch } from '../../relay/batch.ts';
import { deliver } from '../../relay/client/delivery.ts';
import type { BroadcastStatus } from '../../relay/client/reporter.ts';
import type { BroadcastRecord } from '../../store/tables/broadcasts.ts';
import { VaultLockedError } from '../../vault/errors.ts';
import type { Parts } from '../parts.ts';
import { masterWith } from './owners.ts';
import type { RelaySets } from './sets.ts';

const UNLOCK_POLL_MS = 1000;

type Needs = Pick<Parts, 'host' | 'store' | 'custody' | 'announce'>;
type Standing = Pick<BroadcastView, 'stage' | 'cause' | 'relays' | 'height'>;

interface Following {
  setId: string;
  stop: AbortController;
  stopped: Promise<void>;
  /** Only an end is stored. The way there is known again within a moment of a restart. */
  standing?: Standing;
}

/** Approved batches, from before their first signature until they are committed or can never be. */
export class BroadcastOutbox {
  readonly #parts: Needs;
  readonly #sets: RelaySets;
  readonly #following = new Map<string, Following>();

  constructor(parts: Needs, sets: RelaySets) {
    this.#parts = parts;
    this.#sets = sets;
  }

  async take(entry: BroadcastRecord): Promise<void> {
    await this.#parts.store.broadcasts.add(entry);
    this.#follow(entry);
  }

  async resume(): Promise<void> {
    const live = await this.#parts.store.broadcasts.live();
    for (const entry of live) this.#follow(entry);
  }

  /** Stops following one set's batches, or all. */
  async stop(setId?: string): Promise<void> {
    const chosen = [...this.#following.values()].filter(
      (each) => setId === undefined || each.setId === setId,
    );
    for (const { stop } of chosen) stop.abort();
    await Promise.all(chosen.map(({ stopped }) => stopped));
  }

  current(stored: BroadcastView): BroadcastView {
    return { ...stored, ...this.#following.get(stored.id)?.standing };
  }

  #follow(entry: BroadcastRecord): void {
    if (this.#following.has(entry.id)) return;
    const stop = new AbortController();
    setMaxListeners(0, stop.signal);
    const stopped = this.#deliver(entry, stop.signal)
      .catch(this.#parts.host.report)
      .finally(() => {
        this.#following.delete(entry.id);
        this.#parts.announce('broadcasts');
      });
    this.#following.set(entry.id, { setId: entry.setId, stop, stopped });
  }

  async #deliver({ id, setId, owner, bytes }: BroadcastRecord, signal: AbortSignal): Promise<void> {
    const { store, announce } = this.#parts;
    const batch = decodeBatch(bytes);
    const delivery = {
      ...(await this.#sets.link(setId, signal)),
      ...callbacksFor(new DefaultAcceptor(), batch, batch.items),
      signer: { publicKey: batch.owner, sign: (message: Uint8Array) => this.#sign(owner, message, signal) },
      keep: (signed: Uint8Array) => store.broadcasts.keep(id, signed),
      sent: batch.sequence === DRY_RUN_SEQUENCE ? undefined : batch,
    };
    const last = await deliver(batch, delivery, (status) => {
      const following = this.#following.get(id);
      if (!following || signal.aborted || isEnd(status)) return;
      following.standing = standingOf(status);
      announce('broadcasts');
    });
    // A stop is no failure: the next start goes on from what is stored.
    if (!isEnd(last) || (signal.aborted && !last.receipt)) return;
    await store.broadcasts.end(id, { ...standingOf(last), receipt: last.receipt ?? null });
    if (last.receipt) announce('records');
  }

  /** The approval holds until the batch expires, so a signature that is due while the wallet is locked waits. */
  async #sign(owner: string, message: Uint8Array, signal: AbortSignal): Promise<Uint8Array> {
    for (;;) {
      signal.throwIfAborted();
      try {
        return await (await masterWith(this.#parts, owner)).key.sign(message);
      } catch (error) {
        if (!(error instanceof VaultLockedError)) throw error;
        await pause(this.#parts.host.clock, UNLOCK_POLL_MS, signal);
      }
    }
  }
}

function isEnd({ stage }: BroadcastStatus): boolean {
  return stage === 'committed' || stage === 'failed';
}

function standingOf({ stage, error, relays, committed }: BroadcastStatus): Standing {
  return { stage, relays, cause: error ? toFailure(error) : null, height: committed?.height ?? null };
}
