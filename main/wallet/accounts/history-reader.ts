import type { AccountRef } from '../../../shared/contract/call.ts';
import { createMutex } from '../../async/mutex.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { LedgerProgress } from '../../store/tables/ledgers.ts';
import { lookAlikeMarker } from '../../tokens/catalogue.ts';
import type { Announce } from '../calls.ts';
import { type NotificationDependencies, notifyOfIncoming } from './notifications.ts';

interface Dependencies extends NotificationDependencies {
  announce: Announce;
}

/** Reads histories into the store, and knows how far each reading has come. */
export class HistoryReader {
  readonly #deps: Dependencies;
  readonly #progress = new Map<string, number>();
  /** However many chains are being read, a screen's question finds at most one write ahead of it. */
  readonly #serially = createMutex();

  constructor(deps: Dependencies) {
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

    let newest = after;
    let stored = 0;
    const markLookAlike = lookAlikeMarker(tokensOf(chain).catalogue);
    try {
      for await (const entries of tokensOf(chain).history(accountId, after)) {
        const marked = await Promise.all(
          entries.map(async (entry) => ({ ...entry, ...ledger, asset: await markLookAlike(entry.asset) })),
        );
        await this.#serially(() => store.history.add(marked));
        newest = Math.max(newest, entries[0]?.id ?? 0);
        stored += entries.length;
        this.#progress.set(chainRid + accountId, stored);

        announce('activity');
      }
      let ledgerProgress: LedgerProgress | undefined;
      do
        ledgerProgress = await this.#serially(() =>
          store.ledgers.extend(ledger, newest, startedAt, ledgerProgress),
        );
      while (ledgerProgress.through < newest);
      await notifyOfIncoming(this.#deps, ledger, ledgerProgress.arrivals);
    } finally {
      this.#progress.delete(chainRid + accountId);
      announce('activity');
    }
  }
}
