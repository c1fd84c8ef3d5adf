import type { Interval } from '../../shared/contract/payrolls.ts';
import type { AccountId, ChainRid } from '../../shared/ids.ts';
import type { Warning } from '../../shared/review.ts';
import { startOf } from '../../shared/schedule.ts';
import { DAY_MS } from '../../shared/time.ts';
import type { Clock } from '../async/clock.ts';
import { mapConcurrently } from '../async/map-concurrently.ts';
import { type Chain, tokensIfAny } from '../chain.ts';
import { ignoreNodeError } from '../postchain/polling.ts';
import { decodeTransaction } from '../postchain/transaction.ts';
import type { Store } from '../store/store.ts';
import type { RunTerms } from '../store/tables/payrolls.ts';
import { type PaidRecord, paymentKey } from '../store/tables/pending.ts';
import {
  type DatedConflicts,
  type EarlierTransaction,
  findConflicts,
  summarise,
  type TransactionSummary,
} from './conflicts.ts';

/** For how long a payment that has landed makes the same one a repeat. */
const RECENT_MS = 10 * 60_000;
/** For a payroll's rows. A monthly salary that is paid a week early in February is 21 days after the last. */
const RECENT_DAYS: Record<Interval, number> = { week: 5, fortnight: 10, month: 20, quarter: 66 };

export const HISTORY_UNREAD: Warning = {
  code: 'history-unread',
  severity: 'danger',
  message:
    'The account’s history could not be read just now, so Latchkey cannot tell whether this was paid before.',
};

/** `payout` is set for a payout's rows. Its id is null where the sheet is in another wallet, and `run` is for one that is not stored yet. */
export interface Comparison {
  chain: Chain;
  drafts: TransactionSummary[];
  payout: { id: string | null; run?: RunTerms | undefined } | null;
}

/** By how much this computer's clock is known to be ahead of a chain's, if at all. */
type ClockLead = (rid: ChainRid) => number | null;

/** All that is signed and can still land, whichever table holds it, and what has landed lately. */
export class PendingTransactions {
  readonly #store: Store;
  readonly #clock: Clock;
  readonly #aheadOf: ClockLead;
  /** A payout's queue can hold a thousand transactions, and each is decoded once. */
  #summaries = new Map<string, TransactionSummary>();

  constructor(store: Store, clock: Clock, aheadOf: ClockLead) {
    this.#store = store;
    this.#clock = clock;
    this.#aheadOf = aheadOf;
  }

  async list(confirmedSince: number | null = null): Promise<EarlierTransaction[]> {
    const summaries = new Map<string, TransactionSummary>();
    const records = await this.#store.pending.list(confirmedSince);
    const listed = await mapConcurrently(records, ({ bytes, ...record }) => {
      const key = [record.txRid, record.state, record.payoutId, record.uses[0]?.counter].join();
      const summary =
        this.#summaries.get(key) ?? summarise(decodeTransaction(bytes), record.uses, record.rows);
      summaries.set(key, summary);
      return { ...record, ...summary };
    });
    this.#summaries = summaries;
    return listed;
  }

  /** Compares drafts with all that is pending, and with the history as the chain has it at this moment. */
  async compare({ chain, drafts, payout }: Comparison): Promise<DatedConflicts & { isHistoryRead: boolean }> {
    // Payments bear the chain's time, so a clock that is ahead would make them look old.
    const lead = Math.max(this.#aheadOf(chain.rid) ?? 0, 0);
    const since = payout ? 0 : this.#clock.now() - lead - RECENT_MS;
    const recentSince = payout ? (await this.#recentRowsSince(payout)) - lead : since;
    // What lands leaves the pending for the history, so they are read in that order.
    const pending = await this.list(since);
    const payments = drafts.flatMap(({ actions }) => actions).filter(({ isPayment }) => isPayment);
    const keys = payments.map(({ key }) => key);
    const payers = keys.length > 0 ? [...new Set(drafts.flatMap(({ accounts }) => accounts))] : [];
    const caughtUp = await mapConcurrently(payers, (payer) =>
      this.#catchUp(chain, payer, since).catch(ignoreNodeError),
    );
    const unstored = caughtUp.flatMap((each) => each ?? []);
    const { rid: chainRid, genesis } = chain;
    const paid = await this.#store.pending.paid({ chainRid, genesis, payers, since }, keys, unstored);
    const confirmed = paid.map(
      ({ key, ...record }): EarlierTransaction => ({
        ...{ ...record, state: 'confirmed', chainRid, id: record.txRid },
        ...{ accounts: [], signers: [], counters: [], uses: [] },
        actions: [{ key, isPayment: true, counter: null, row: null }],
      }),
    );
    return {
      ...findConflicts(drafts, [...pending, ...confirmed], payout?.id ?? null),
      recentSince,
      isHistoryRead: !caughtUp.includes(null),
    };
  }

  /**
   * Only a payroll is meant to repeat, so no payment is too old to matter for another sheet. A co-signer cannot tell
   * the two apart, and takes it for monthly. A late run counts back from its day, which someone else may have paid on time.
   */
  async #recentRowsSince({ id, run: unstored }: NonNullable<Comparison['payout']>): Promise<number> {
    if (id === null) return this.#clock.now() - RECENT_DAYS.month * DAY_MS;
    const [payout, run] = await Promise.all([
      this.#store.payouts.get(id),
      unstored ?? this.#store.payrolls.of(id),
    ]);
    if (!run) return 0;
    const loadedAt = payout?.createdAt ?? this.#clock.now();
    const dueAt = run.settledDay ? Math.min(startOf(run.settledDay), loadedAt) : loadedAt;
    return dueAt - RECENT_DAYS[run.interval] * DAY_MS;
  }

  /**
   * The payments that the chain has and the stored history lacks. They are not left to the loop that stores
   * history, whose first reading of an account can take minutes.
   */
  async #catchUp(chain: Chain, from: AccountId, since: number): Promise<PaidRecord[]> {
    const ledger = await this.#store.ledgers.get({
      chainRid: chain.rid,
      genesis: chain.genesis,
      accountId: from,
    });
    const found: PaidRecord[] = [];
    for await (const page of tokensIfAny(chain)?.history(from, ledger?.through ?? 0) ?? []) {
      for (const entry of page) {
        const {
          counterparty: to,
          asset,
          amount,
          otherChain: toChain,
          operation,
          txRid,
          timestamp: at,
        } = entry;
        if (at < since) return found;
        if (entry.direction === 'out')
          found.push({
            txRid,
            at,
            key: paymentKey({ from, to, assetId: asset.id, amount, toChain, operation }),
          });
      }
    }
    return found;
  }
}
