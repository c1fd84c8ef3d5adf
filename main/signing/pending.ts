import { LatchkeyError } from '../../shared/errors.ts';
import type { AccountId } from '../../shared/ids.ts';
import type { Warning } from '../../shared/review.ts';
import type { Clock } from '../async/clock.ts';
import { mapConcurrently } from '../async/map-concurrently.ts';
import type { Chain } from '../chain.ts';
import { tokensIfAny } from '../chain.ts';
import { decodeTransaction } from '../postchain/transaction.ts';
import type { Store } from '../store/store.ts';
import type { PaidRecord } from '../store/tables/pending.ts';
import { paymentKey } from '../store/tables/pending.ts';
import type { Conflicts, EarlierTransaction, Summary } from './conflicts.ts';
import { findConflicts, summarise } from './conflicts.ts';

/** For how long a payment that has landed makes the same one a repeat. For a payout's rows, it always does. */
const RECENT_MS = 10 * 60_000;

export const HISTORY_UNREAD: Warning = {
  code: 'history-unread',
  severity: 'danger',
  message:
    'The account’s history could not be read just now, so Latchkey cannot tell whether this was paid before.',
};

/** `payout` is set for a payout's rows. Its id is null where the sheet is in another wallet. */
export interface Comparison {
  chain: Chain;
  drafts: Summary[];
  payout: { id: string | null } | null;
}

/** All that is signed and can still land, whichever table holds it, and what has landed lately. */
export class PendingTransactions {
  readonly #store: Store;
  readonly #clock: Clock;
  /** A payout's queue can hold a thousand transactions, and each is decoded once. */
  #summaries = new Map<string, Summary>();

  constructor(store: Store, clock: Clock) {
    this.#store = store;
    this.#clock = clock;
  }

  async list(confirmedSince: number | null = null): Promise<EarlierTransaction[]> {
    const summaries = new Map<string, Summary>();
    const records = await this.#store.pending.list(confirmedSince);
    const listed = await mapConcurrently(records, ({ bytes, counters, ...record }) => {
      const key = [record.txRid, record.state, record.payoutId, counters[0]?.counter].join();
      const summary = this.#summaries.get(key) ?? summarise(decodeTransaction(bytes), counters, record.rows);
      summaries.set(key, summary);
      return { ...record, ...summary };
    });
    this.#summaries = summaries;
    return listed;
  }

  /** Compares drafts with all that is pending, and with the history as the chain has it at this moment. */
  async compare({ chain, drafts, payout }: Comparison): Promise<Conflicts & { isHistoryRead: boolean }> {
    const since = payout ? 0 : this.#clock.now() - RECENT_MS;
    // What lands leaves the pending for the history, so they are read in that order.
    const pending = await this.list(since);
    const payments = drafts.flatMap(({ actions }) => actions).filter(({ isPayment }) => isPayment);
    const payers = payments.length > 0 ? [...new Set(drafts.flatMap(({ accounts }) => accounts))] : [];
    const unstored = await mapConcurrently(payers, (payer) => this.#catchUp(chain, payer, since));
    const wanted = { payers, since, keys: new Set(payments.map(({ key }) => key)) };
    const life = { chainRid: chain.rid, genesis: chain.genesis };
    const paid =
      payers.length > 0
        ? await this.#store.pending.paid(
            life,
            wanted,
            unstored.flatMap((each) => each ?? []),
          )
        : [];
    return {
      ...findConflicts(drafts, [...pending, ...paid.map(asConfirmed)], payout?.id ?? null),
      isHistoryRead: !unstored.includes(null),
    };
  }

  /**
   * The payments that the chain has and the stored history lacks, or null if it cannot be read. They are not
   * left to the loop that stores history, whose first reading of an account can take minutes.
   */
  async #catchUp(chain: Chain, from: AccountId, since: number): Promise<PaidRecord[] | null> {
    const ledger = await this.#store.ledgers.get({
      chainRid: chain.rid,
      genesis: chain.genesis,
      accountId: from,
    });
    const found: PaidRecord[] = [];
    try {
      for await (const page of tokensIfAny(chain)?.history(from, ledger?.through ?? 0) ?? []) {
        for (const {
          direction,
          counterparty: to,
          asset,
          amount,
          otherChain: toChain,
          txRid,
          timestamp: at,
        } of page) {
          if (at < since) return found;
          if (direction === 'out')
            found.push({ txRid, at, key: paymentKey({ from, to, assetId: asset.id, amount, toChain }) });
        }
      }
      return found;
    } catch (error) {
      if (error instanceof LatchkeyError) return null;
      throw error;
    }
  }
}

function asConfirmed({ key, ...paid }: PaidRecord): EarlierTransaction {
  const actions = [{ key, isPayment: true, counter: null, row: null }];
  return { ...paid, state: 'confirmed', id: paid.txRid, accounts: [], signers: [], counters: [], actions };
}
