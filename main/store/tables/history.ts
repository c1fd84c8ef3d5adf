import type { Asset } from '../../../shared/assets.ts';
import type { OperationRef, Period } from '../../../shared/contract/activity.ts';
import type { SignedBy } from '../../../shared/descriptors.ts';
import type { AccountId, ChainRid } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';
import type { LedgerRef } from './ledgers.ts';

export interface HistoryRecord extends LedgerRef, OperationRef {
  id: number;
  direction: 'in' | 'out';
  amount: bigint;
  asset: Asset;
  counterparty: AccountId | null;
  otherChain?: ChainRid | null;
  /** Of an entry out of the chain's pool, the other side that the chain names: the pool, or none, which is empty. */
  heldBy?: AccountId | null;
  operation: string;
  memo: string | null;
  height: number;
  timestamp: number;
  /** Of an outgoing entry. One that release 0.1.0 stored lacks it until its account is next read. */
  signedBy?: SignedBy | null;
  /** Of a new outgoing entry, until it has been checked for an alarm: what its proof showed. */
  unjudged?: string | null;
}

export interface LedgerEntry extends HistoryRecord {
  /** Of its asset, after it. Null until every entry before it is stored. */
  balance: bigint | null;
  note: string | null;
  /** What a payout's sheet called the counterparty. */
  payeeName: string | null;
}

export const OF_LEDGER = 'chainRid = :chainRid AND accountId = :accountId AND genesis = :genesis';
const UNASKED = `${OF_LEDGER} AND direction = 'in' AND heldBy ISNULL`;
/** An exchange's customers share one account, and only the memo tells them apart. */
const PAYEE = `SELECT name FROM payee_names AS payee
  WHERE payee.chainRid = coalesce(item.otherChain, item.chainRid) AND payee.accountId = item.counterparty
    AND payee.memo = iif(item.direction = 'out', coalesce(item.memo, ''), '')`;
/** The user's own words for an entry. A payee has the name of the last sheet before the entry, or else of the first. */
export const OWN_WORDS = `(SELECT note FROM notes WHERE txRid = item.txRid AND opIndex = item.opIndex) AS note,
  coalesce((${PAYEE} AND since <= item.timestamp ORDER BY since DESC), (${PAYEE} ORDER BY since)) AS payeeName`;

export function history(db: Database) {
  return {
    add(entries: HistoryRecord[]) {
      const indexed = db.get('SELECT coalesce(max(serial), 0) AS serial FROM history') ?? {};
      for (const entry of entries) {
        db.run(
          `INSERT OR IGNORE INTO history
           SELECT NULL, :chainRid, :genesis, :accountId, :id, :direction, :amount, NULL, :assetId, :asset,
             :counterparty, :otherChain, :operation, :memo, :txRid, :opIndex, :height, :timestamp,
             :signedBy, :unjudged, NULL
           FROM accounts WHERE chainRid = :chainRid AND accountId = :accountId`,
          {
            signedBy: null,
            unjudged: null,
            ...entry,
            assetId: entry.asset.id,
            otherChain: entry.otherChain ?? null,
          },
        );
      }
      db.run(
        'INSERT INTO history_words (rowid, words) SELECT * FROM history_text WHERE serial > :serial',
        indexed,
      );
    },

    get: (ledger: LedgerRef, id: number) =>
      db.get<HistoryRecord>(`SELECT * FROM history WHERE ${OF_LEDGER} AND id = :id`, { ...ledger, id }),

    /** The entries that these operations made, in every account, oldest first. */
    madeBy: (operations: OperationRef[]) =>
      db.all<LedgerEntry>(
        `SELECT *, ${OWN_WORDS} FROM history AS item INDEXED BY history_by_transaction
         WHERE (txRid, opIndex) IN (SELECT value ->> 'txRid', value ->> 'opIndex' FROM json_each(:operations))
           AND genesis = (SELECT genesis FROM chains WHERE rid = item.chainRid)
         ORDER BY id`,
        { operations },
      ),

    /** What the account has received from the pool, and whose real party has not been asked for. Oldest first. */
    outOfPool: (ledger: LedgerRef, pool: AccountId) =>
      db.all<HistoryRecord>(
        `SELECT * FROM history INDEXED BY history_by_party WHERE ${UNASKED} AND counterparty = :pool
         UNION ALL SELECT * FROM history INDEXED BY history_by_party
           WHERE ${UNASKED} AND counterparty ISNULL AND operation = 'ft4.register_account'
         ORDER BY id`,
        { ...ledger, pool },
      ),

    setRealParty(entry: HistoryRecord, party: Pick<HistoryRecord, 'counterparty' | 'otherChain'>) {
      const changed = db.get<{ serial: number }>(
        `UPDATE history SET heldBy = coalesce(counterparty, ''), counterparty = :counterparty, otherChain = :otherChain
         WHERE ${OF_LEDGER} AND id = :id AND heldBy ISNULL RETURNING serial`,
        { ...entry, ...party },
      );
      if (!changed) return;
      db.run('DELETE FROM history_words WHERE rowid = :serial', changed);
      db.run(
        'INSERT INTO history_words (rowid, words) SELECT * FROM history_text WHERE serial = :serial',
        changed,
      );
    },

    lacksSigners: (ledger: LedgerRef) =>
      db.get(
        `SELECT 1 FROM history WHERE ${OF_LEDGER} AND direction = 'out' AND signedBy IS NULL`,
        ledger,
      ) !== undefined,

    addSigners(entries: HistoryRecord[]) {
      for (const entry of entries.filter(({ signedBy }) => signedBy)) {
        db.run(
          `UPDATE history INDEXED BY history_by_transaction SET signedBy = :signedBy
           WHERE ${OF_LEDGER} AND txRid = :txRid AND opIndex = :opIndex AND direction = 'out' AND signedBy IS NULL`,
          entry,
        );
      }
    },

    /** What a reading that broke off has left. */
    removeAfter(ledger: LedgerRef, id: number) {
      db.run(`DELETE FROM history WHERE ${OF_LEDGER} AND id > :id`, { ...ledger, id });
    },

    /** Entries that have their running balance, oldest first, from the one after `after`. */
    withBalances(ledger: LedgerRef, { from, until }: Period, after: number, limit: number) {
      return db.all<LedgerEntry & { balance: bigint }>(
        `SELECT *, ${OWN_WORDS} FROM history AS item
         WHERE ${OF_LEDGER} AND id > :after AND balance IS NOT NULL
           AND +timestamp BETWEEN coalesce(:from, timestamp) AND coalesce(:until, timestamp)
         ORDER BY id LIMIT :limit`,
        { ...ledger, from, until, after, limit },
      );
    },

    /** Whom these accounts have paid. Money that came in says nothing of its sender: anyone can send dust. */
    payees(chainRid: ChainRid, payers: AccountId[]): AccountId[] {
      const rows = db.all<{ counterparty: AccountId }>(
        `SELECT DISTINCT counterparty FROM history INDEXED BY history_by_party
         WHERE chainRid = :chainRid AND direction = 'out' AND counterparty IS NOT NULL
           AND +accountId IN (SELECT value FROM json_each(:payers))`,
        { chainRid, payers },
      );
      return rows.map(({ counterparty }) => counterparty);
    },
  };
}
