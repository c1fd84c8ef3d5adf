import { hash } from 'node:crypto';
import type { Balance } from '../../../shared/assets.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import { shortId } from '../../../shared/ids.ts';
import { slicesOf } from '../../async/in-slices.ts';
import { memoize } from '../../async/memoize.ts';
import { createMutex } from '../../async/mutex.ts';
import { type Chain, lifeOf, tokensOf } from '../../chain.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import { lagOf } from '../../signing/lag.ts';
import type { Watcher } from '../../signing/watcher.ts';
import type { Store } from '../../store/store.ts';
import type { AccountRecord } from '../../store/tables/accounts.ts';
import type { HistoryRecord } from '../../store/tables/history.ts';
import type { LedgerProgress, LedgerRef } from '../../store/tables/ledgers.ts';
import { lookAlikeMarker } from '../../tokens/catalogue.ts';
import type { Announce } from '../calls.ts';
import { type CheckedEntry, entryChecker, withProofs } from './entry-proofs.ts';
import { nameRealParties } from './held-entries.ts';
import {
  changesInWords,
  compareHistories,
  entryKey,
  gapBetween,
  ledgerKey,
  totalsOf,
} from './history-comparison.ts';
import { readNames } from './names.ts';
import { Arrivals, type NotificationDependencies } from './notifications.ts';
import { ledgerOf } from './reading.ts';

/** A whole history is read again only after a multiple of the time that this took, so that a long one is read seldom. */
const REST = { afterAnyReading: 5, forTheSameGap: 1000, leastForTheSameGapMs: 60_000 };
const PAGE_SIZE = 500;
/** The chain's history no longer has the last entry that is stored. */
const CUT_OFF = 'cut off';

interface Dependencies extends NotificationDependencies {
  announce: Announce;
  watcher: Watcher;
}

/** What is known of how one account's history fits the rest. */
interface Fit {
  /** How the last reading disagreed with the balances or with what was stored. Empty if it did not. */
  disagreement: string;
  /** A gap to the balances that a whole reading has borne out: a dapp can move tokens without an entry. */
  accepted?: { gap: string; until: number };
  notBefore: number;
  /** Of a whole reading that lacked stored entries, and is believed if the next is the same. */
  digest?: string;
  hasSigners?: boolean;
}

/** Reads histories into the store. It checks each against the balances and the proofs, and mends it where they disagree. */
export class HistoryReader {
  readonly #deps: Dependencies;
  readonly #arrivals: Arrivals;
  readonly #progress = new Map<string, number>();
  readonly #fitOf = memoize((_: LedgerRef): Fit => ({ disagreement: '', notBefore: 0 }), ledgerKey);
  /** However many chains are being read, a screen's question finds at most one write ahead of it. */
  readonly #serially = createMutex();

  constructor(deps: Dependencies) {
    this.#deps = deps;
    this.#arrivals = new Arrivals(deps);
  }

  progressOf({ chainRid, accountId }: AccountRef): number | null {
    return this.#progress.get(chainRid + accountId) ?? null;
  }

  /** For when the chain has lost blocks. The next reading is a whole one. */
  distrust(chain: Chain, account: AccountRef): void {
    Object.assign(this.#fitOf(ledgerOf(chain, account)), { disagreement: CUT_OFF, notBefore: 0 });
  }

  /** Tells whether all agrees. If not, it is to be called again soon, with balances that were read anew. */
  async read(chain: Chain, { chainRid, accountId, balances }: AccountRecord): Promise<boolean> {
    const { host, store, announce } = this.#deps;
    const ref = ledgerOf(chain, { accountId });
    const fit = this.#fitOf(ref);
    try {
      const isContinued = fit.disagreement !== CUT_OFF && (await this.#readNew(chain, ref));
      await nameRealParties(store, chain, ref).catch(ignoreNodeError);
      const gap = gapBetween((await store.ledgers.get(ref))?.balances ?? [], balances);
      const addsUp = gap === '' || gap === fit.accepted?.gap;
      const isTrusted = gap === '' || (addsUp && host.clock.now() < (fit.accepted?.until ?? 0));
      const isSettled = await this.#arrivals.notify(chain, ref, isContinued && addsUp);

      if (!fit.hasSigners) await this.#addSigners(chain, ref);

      // Tokens can move between two requests, so only the same disagreement twice counts.
      const before = fit.disagreement;
      fit.disagreement = !isContinued ? CUT_OFF : isTrusted ? '' : gap;
      if (!fit.disagreement) return isSettled;
      if (fit.disagreement === before && host.clock.now() >= fit.notBefore)
        await this.#readAgain(chain, ref, balances);
      return false;
    } finally {
      this.#progress.delete(chainRid + accountId);
      announce('activity');
    }
  }

  /**
   * Stores what is new, page by page, and tells whether it follows on the last stored entry. The ledger moves only at
   * the end: pages come newest first, so a reading that broke off has left a gap.
   */
  async #readNew(chain: Chain, ref: LedgerRef): Promise<boolean> {
    const { host, store, announce } = this.#deps;
    const startedAt = host.clock.now();
    const ledger = await store.ledgers.get(ref);
    const through = ledger?.through ?? 0;
    const last = await store.history.get(ref, through);
    await this.#serially(() => store.history.removeAfter(ref, through));

    const check = entryChecker(this.#deps.verifier, chain);
    const arrived: CheckedEntry[] = [];
    let [newest, isContinued] = [through, !last];
    for await (const page of this.#pages(chain, ref, Math.max(through - 1, 0))) {
      isContinued ||= page.some(
        (entry) => last && entry.id === through && entryKey(entry) === entryKey(last),
      );
      // A block's entries come all at once.
      const claimed = page.filter(({ id, height }) => id > through && height > (last?.height ?? -1));
      const checked = ledger ? await withProofs(claimed, check) : null;
      const entries = checked?.map(asNews) ?? claimed;
      if (entries.length === 0) continue;
      await this.#serially(() => store.history.add(entries));
      newest = Math.max(newest, ...entries.map(({ id }) => id));
      arrived.push(...(checked ?? []).filter(({ entry }) => entry.direction === 'in'));
      announce('activity');
    }
    if (!isContinued) {
      await this.#serially(() => store.history.removeAfter(ref, through));
      return false;
    }
    await this.#book(chain, ref, { after: through, through: newest }, startedAt);
    this.#arrivals.add(ref, arrived);
    return true;
  }

  /** Reads the whole history, and puts it in the place of the stored one from where the two first differ. */
  async #readAgain(chain: Chain, ref: LedgerRef, balances: Balance[]): Promise<void> {
    const { host, store, announce, watcher } = this.#deps;
    const [fit, start, startedAt] = [this.#fitOf(ref), performance.now(), host.clock.now()];
    const read: HistoryRecord[] = [];
    for await (const page of this.#pages(chain, ref, 0)) read.push(...page);
    const stored = await storedHistory(store, ref);
    const cost = performance.now() - start;
    fit.notBefore = host.clock.now() + REST.afterAnyReading * cost;

    const { entries, same, removed, added } = await compareHistories(
      stored,
      read,
      entryChecker(this.#deps.verifier, chain),
    );
    const gap = gapBetween(totalsOf(entries), balances);
    const digest = removed.length > 0 && gap !== '' ? hash('sha256', entries.map(entryKey).join()) : '';
    const isBelieved = digest === '' || digest === fit.digest;
    fit.digest = digest;
    if (!isBelieved) return;
    // The node may have fallen behind during the reading.
    if (removed.length > 0 && (await lagOf(store, chain, await chain.client.lastBlock()))) return;
    // Or the chain may have been wiped, and then the stored entries are its archive.
    if (removed.length > 0 && (await this.#deps.chains.reread(chain.rid)).genesis !== ref.genesis) return;

    const rest = Math.max(REST.forTheSameGap * cost, REST.leastForTheSameGapMs);
    Object.assign(fit, { disagreement: '', accepted: { gap, until: host.clock.now() + rest } });
    this.#arrivals.dropUnproven(ref);
    const after = entries[same - 1]?.id ?? 0;
    if (same === stored.length && same === entries.length) return;
    await this.#serially(() =>
      store.ledgers.truncate(ref, { through: after, balances: totalsOf(entries.slice(0, same)) }),
    );
    const news = new Map(added.map((checked) => [checked.entry, asNews(checked)]));
    const waiting = new Map(stored.map((entry) => [entryKey(entry), entry.unjudged ?? null]));
    const marked = entries.map(
      (entry) => news.get(entry) ?? { ...entry, unjudged: waiting.get(entryKey(entry)) ?? null },
    );
    for (const page of slicesOf(marked.slice(same), PAGE_SIZE))
      await this.#serially(() => store.history.add(page));
    await this.#book(chain, ref, { after, through: entries.at(-1)?.id ?? 0 }, startedAt);

    for (const txRid of new Set(removed.map(({ txRid }) => txRid))) await watcher.recheck(txRid);
    this.#arrivals.add(
      ref,
      added.filter(({ entry, proof }) => entry.direction === 'in' && (gap === '' || proof === 'paid')),
    );
    const name = (await readNames(store))(ref) ?? shortId(ref.accountId);
    const details = changesInWords(
      name,
      removed,
      added.map(({ entry }) => entry),
    );
    if (details.length > 0)
      await store.notices.add({
        chainRid: chain.rid,
        kind: 'corrected',
        noticedAt: host.clock.now(),
        details,
      });
    announce('networks');
  }

  /** Release 0.1.0 did not store who signed an entry, so such a history is read once more. */
  async #addSigners(chain: Chain, ref: LedgerRef): Promise<void> {
    const { store } = this.#deps;
    if (await store.history.lacksSigners(ref)) {
      for await (const page of this.#pages(chain, ref, 0))
        await this.#serially(() => store.history.addSigners(page));
    }
    this.#fitOf(ref).hasSigners = true;
  }

  async *#pages(chain: Chain, ref: LedgerRef, after: number): AsyncIterable<HistoryRecord[]> {
    const tokens = tokensOf(chain);
    const markLookAlike = lookAlikeMarker(tokens.catalogue);
    let count = 0;
    for await (const entries of tokens.history(ref.accountId, after)) {
      yield Promise.all(
        entries.map(async (entry) => ({ ...entry, ...ref, asset: await markLookAlike(entry.asset) })),
      );
      count += entries.length;
      if (count > 1 || after === 0) this.#progress.set(ref.chainRid + ref.accountId, count);
    }
  }

  /** Gives stored entries their running balances, and has the receipts that they speak against looked into again. */
  async #book(
    chain: Chain,
    ref: LedgerRef,
    { after, through }: Record<'after' | 'through', number>,
    readAt: number,
  ) {
    const { store, watcher } = this.#deps;
    let progress: LedgerProgress | undefined;
    do progress = await this.#serially(() => store.ledgers.extend(ref, through, readAt, progress));
    while (progress.through < through);
    for (const { txRid, height } of await store.outbox.contradicted(lifeOf(chain), ref.accountId, after))
      await watcher.recheck(txRid, height);
  }
}

/** Marks an outgoing entry for the alarms. Those of an account's first reading are not news. */
function asNews({ entry, proof }: CheckedEntry): HistoryRecord {
  return entry.direction === 'out' ? { ...entry, unjudged: proof } : entry;
}

async function storedHistory(store: Store, ref: LedgerRef): Promise<HistoryRecord[]> {
  const entries: HistoryRecord[] = [];
  for (;;) {
    const page = await store.history.withBalances(
      ref,
      { from: null, until: null },
      entries.at(-1)?.id ?? 0,
      PAGE_SIZE,
    );
    entries.push(...page);
    if (page.length < PAGE_SIZE) return entries;
  }
}
