import { EventEmitter, setMaxListeners } from 'node:events';
import type { BroadcastView } from '../../../shared/contract/relays.ts';
import { LatchkeyError, toFailure } from '../../../shared/errors.ts';
import { Poller } from '../../async/poller.ts';
import { callbacksFor, DefaultAcceptor } from '../../relay/acceptor.ts';
import { DRY_RUN_SEQUENCE, decodeBatch } from '../../relay/batch.ts';
import { deliver } from '../../relay/client/delivery.ts';
import type { BroadcastStatus } from '../../relay/client/reporter.ts';
import type { BroadcastRecord } from '../../store/tables/broadcasts.ts';
import { VaultLockedError } from '../../vault/errors.ts';
import type { Announce } from '../calls.ts';
import type { Host } from '../host.ts';
import { masterWith, type OwnerDependencies } from './owners.ts';
import type { RelaySets } from './sets.ts';

export class ResentError extends LatchkeyError {
  override name = 'ResentError';

  constructor() {
    super('That batch has been sent anew already. The later one is under Relays, in Sent.');
  }
}

export interface BroadcastDependencies extends OwnerDependencies {
  host: Host;
  announce: Announce;
}
type BroadcastProgress = Pick<BroadcastView, 'stage' | 'cause' | 'relays' | 'height'>;

/** Approved batches, from before their first signature until they are committed or can never be. */
export class BroadcastOutbox extends EventEmitter<{ ended: [id: string] }> {
  readonly poller: Poller<string>;
  readonly #deps: BroadcastDependencies;
  readonly #sets: RelaySets;
  /** Only an end is stored. The way there is known again within a moment of a restart. */
  readonly #progress = new Map<string, BroadcastProgress>();

  constructor(deps: BroadcastDependencies, sets: RelaySets) {
    super();
    // Each request of an app that waits for its batch listens.
    this.setMaxListeners(0);
    this.#deps = deps;
    this.#sets = sets;
    const { host, store, announce } = deps;
    this.poller = new Poller({
      clock: host.clock,
      report: host.report,
      keys: async () => (await store.broadcasts.live()).map(({ id }) => id),
      step: async (id, { signal }) => {
        const entry = (await store.broadcasts.live()).find((each) => each.id === id);
        if (!entry) return null;
        setMaxListeners(0, signal);
        await this.#deliver(entry, signal).finally(() => {
          this.#progress.delete(id);
          announce('relayBroadcasts');
        });
        return null;
      },
    });
  }

  async take(entry: BroadcastRecord, replaces: string | null): Promise<void> {
    if (!(await this.#deps.store.broadcasts.add(entry, replaces))) throw new ResentError();
    this.#deps.announce('relayBroadcasts');
    this.poller.wake(entry.id);
  }

  /** Stops following one set's batches, until they are woken again. */
  async pause(setId: string): Promise<void> {
    const live = await this.#deps.store.broadcasts.live();
    await Promise.all(live.filter((each) => each.setId === setId).map(({ id }) => this.poller.cancel(id)));
  }

  current(stored: BroadcastView): BroadcastView {
    return { ...stored, ...this.#progress.get(stored.id) };
  }

  async #deliver({ id, setId, owner, bytes }: BroadcastRecord, signal: AbortSignal): Promise<void> {
    const { store, announce } = this.#deps;
    const batch = decodeBatch(bytes);
    const delivery = {
      ...(await this.#sets.link(setId, signal)),
      ...callbacksFor(new DefaultAcceptor(), batch, batch.items),
      signer: { publicKey: batch.owner, sign: (message: Uint8Array) => this.#sign(owner, message, signal) },
      keep: (signed: Uint8Array) => store.broadcasts.keep(id, signed),
      sent: batch.sequence === DRY_RUN_SEQUENCE ? undefined : batch,
    };
    const last = await deliver(batch, delivery, (status) => {
      if (signal.aborted || isEnd(status)) return;
      this.#progress.set(id, progressOf(status));
      announce('relayBroadcasts');
    });
    // A stop is no failure: the next start goes on from what is stored.
    if (!isEnd(last) || (signal.aborted && !last.receipt)) return;
    await store.broadcasts.end(id, { ...progressOf(last), receipt: last.receipt ?? null });
    if (last.receipt) announce('relayRecords');
    this.emit('ended', id);
  }

  /** The approval holds until the batch expires, so a signature that is due while the wallet is locked waits. */
  async #sign(owner: string, message: Uint8Array, signal: AbortSignal): Promise<Uint8Array> {
    for (;;) {
      signal.throwIfAborted();
      try {
        return await (await masterWith(this.#deps, owner)).key.sign(message);
      } catch (error) {
        if (!(error instanceof VaultLockedError)) throw error;
        await this.#deps.keyStore.whenUnlocked(signal);
      }
    }
  }
}

function isEnd({ stage }: BroadcastStatus): boolean {
  return stage === 'committed' || stage === 'failed';
}

function progressOf({ stage, error, relays, committed }: BroadcastStatus): BroadcastProgress {
  return { stage, relays, cause: error ? toFailure(error) : null, height: committed?.height ?? null };
}
