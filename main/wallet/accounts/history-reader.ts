import type { AccountRef } from '../../../shared/contract/call.ts';
import { createMutex } from '../../../shared/mutex.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { Booking } from '../../store/tables/ledgers.ts';
import { vetter } from '../../tokens/catalogue.ts';
import type { Announce } from '../calls.ts';
import type { ArrivalDependencies } from './arrivals.ts';
import { announceArrivals } from './arrivals.ts';

/** Each announcement makes the window ask for its lists again, and a node gives many pages a second. */
const ANNOUNCE_INTERVAL_MS = 300;

interface HistoryParts extends ArrivalDependencies {
  announce: Announce;
}

/** Reads histories into the store, and knows how far each reading has come. */
export class HistoryReader {
  readonly #deps: HistoryParts;
  readonly #progress = new Map<string, number>();
  /** However many chains are being read, a screen's question finds at most one write ahead of it. */
  readonly #inTurn = createMutex();

  constructor(deps: HistoryParts) {
    this.#deps = deps;
  }

  progressOf({ chainRid, accountId }: AccountRef): number | null {
    return this.#progress.get(chainRid + accountId) ?? null;
  }

  /**
   * Stores what is new, page by page. The ledger moves only at the end: pages come newest first, so a
   * reading that broke off has left a gap.
   */
  async read(chain: Chain, { chainRid, accountId }: AccountRef): Promise<void> {
    const { host, store, announce } = this.#deps;
    const ledger = { chainRid, accountId, genesis: chain.genesis };
    const after = (await store.ledgers.get(ledger))?.through ?? 0;
    const startedAt = host.clock.now();
    let announcedAt = startedAt;
    let newest = after;
    let stored = 0;
    const vet = vetter(tokensOf(chain).catalogue);
    try {
      for await (const entries of tokensOf(chain).history(accountId, after)) {
        const vetted = await Promise.all(
          entries.map(async (entry) => ({ ...entry, ...ledger, asset: await vet(entry.asset) })),
        );
        await this.#inTurn(() => store.history.add(vetted));
        newest = Math.max(newest, entries[0]?.id ?? 0);
        stored += entries.length;
        this.#progress.set(chainRid + accountId, stored);
        if (host.clock.now() - announcedAt < ANNOUNCE_INTERVAL_MS) continue;
        announcedAt = host.clock.now();
        announce('activity');
      }
      let booking: Booking | undefined;
      do booking = await this.#inTurn(() => store.ledgers.extend(ledger, newest, startedAt, booking));
      while (booking.through < newest);
      await announceArrivals(this.#deps, ledger, booking.arrivals);
    } finally {
      this.#progress.delete(chainRid + accountId);
      announce('activity');
    }
  }
}
