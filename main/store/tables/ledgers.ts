import type { Balance } from '../../../shared/assets.ts';
import type { BalancePoint, Period } from '../../../shared/contract/activity.ts';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { AssetId, BlockRid } from '../../../shared/ids.ts';
import type { Database } from '../database.ts';
import { type HistoryRecord, OF_LEDGER } from './history.ts';

/** An account on one life of its chain. A reading that began before a wipe counts for nothing after it. */
export interface LedgerRef extends AccountRef {
  genesis: BlockRid;
}

/** How far an account's history is stored without a gap, and what it adds up to. */
export interface Ledger extends LedgerRef {
  through: number;
  readAt: number;
  /** Of every asset that the account has ever held. */
  balances: Balance[];
}

/** How far the entries have their running balance. */
export type LedgerProgress = Pick<Ledger, 'through' | 'balances'>;

const CURVE_STEPS = 240;
/** Every screen waits while the database works, so a long history is booked in steps. */
const BOOKED_AT_ONCE = 500;

export function ledgers(db: Database) {
  const get = (ref: LedgerRef) => db.get<Ledger>(`SELECT * FROM ledgers WHERE ${OF_LEDGER}`, ref);

  return {
    get,

    /** None for an account whose history has never been read to its end. */
    current: () =>
      db.all<Ledger>(
        'SELECT ledgers.* FROM ledgers JOIN chains ON rid = chainRid AND chains.genesis = ledgers.genesis',
      ),

    /**
     * Gives new entries their running balance, and declares the history whole once it has reached `through`.
     * Until then it is to be called again with its answer.
     */
    extend(ref: LedgerRef, through: number, readAt: number, begun?: LedgerProgress): LedgerProgress {
      const start = begun ?? get(ref);
      const balances = new Map(start?.balances.map((balance) => [balance.asset.id, balance]));
      const entries = db.all<HistoryRecord & { serial: number }>(
        `SELECT serial, id, direction, amount, asset
         FROM history WHERE ${OF_LEDGER} AND id > :after AND id <= :through ORDER BY id LIMIT ${BOOKED_AT_ONCE}`,
        { ...ref, after: start?.through ?? 0, through },
      );
      for (const { serial, direction, amount, asset } of entries) {
        const balance = (balances.get(asset.id)?.amount ?? 0n) + (direction === 'in' ? amount : -amount);
        balances.set(asset.id, { asset, amount: balance });
        db.run('UPDATE history SET balance = :balance WHERE serial = :serial', { serial, balance });
      }
      const booked = {
        through: entries[BOOKED_AT_ONCE - 1]?.id ?? through,
        balances: [...balances.values()],
      };
      if (booked.through === through) {
        db.run(
          `INSERT OR REPLACE INTO ledgers SELECT chainRid, accountId, :genesis, :through, :readAt, :balances
           FROM accounts WHERE chainRid = :chainRid AND accountId = :accountId`,
          { ...ref, ...booked, readAt },
        );
      }
      return booked;
    },

    /** Forgets the entries after `through`, which the `balances` are then as of. */
    truncate(ref: LedgerRef, { through, balances }: LedgerProgress) {
      db.run(`DELETE FROM history WHERE ${OF_LEDGER} AND id > :through`, { ...ref, through });
      db.run(`UPDATE ledgers SET through = :through, balances = :balances WHERE ${OF_LEDGER}`, {
        ...ref,
        through,
        balances,
      });
      db.run('DELETE FROM concerns WHERE chainRid = :chainRid', ref);
    },

    balanceBefore: (ref: LedgerRef, assetId: AssetId, time: number): bigint =>
      db.get<{ balance: bigint }>(
        `SELECT balance FROM history INDEXED BY history_by_account
         WHERE ${OF_LEDGER} AND assetId = :assetId AND balance IS NOT NULL AND timestamp < :time
         ORDER BY timestamp DESC, id DESC LIMIT 1`,
        { ...ref, assetId, time },
      )?.balance ?? 0n,

    /** The balance at both ends of a period, and after the last entry of each step of it that has one. */
    curve(ref: LedgerRef, assetId: AssetId, period: Period, now: number): BalancePoint[] {
      const outermost = (order: 'ASC' | 'DESC', after: number, until: number) =>
        db.get<BalancePoint>(
          `SELECT timestamp, balance FROM history INDEXED BY history_by_account
           WHERE ${OF_LEDGER} AND assetId = :assetId AND balance IS NOT NULL
             AND timestamp > :after AND timestamp <= :until
           ORDER BY timestamp ${order}, id ${order} LIMIT 1`,
          { ...ref, assetId, after, until },
        );
      const until = period.until ?? Number.MAX_SAFE_INTEGER;
      const [first, last] = [outermost('ASC', -1, until), outermost('DESC', -1, until)];
      if (!first || !last) return [];
      const start = period.from ?? first.timestamp;
      // This computer's clock may be behind the chain's.
      const end = Math.max(Math.min(until, now), last.timestamp, start);
      const edge = (step: number) => start - 1 + Math.ceil(((end - start + 1) * step) / CURVE_STEPS);
      return [
        { timestamp: start, balance: outermost('DESC', -1, start - 1)?.balance ?? 0n },
        ...Array.from(
          { length: CURVE_STEPS },
          (_, i) => outermost('DESC', edge(i), edge(i + 1)) ?? [],
        ).flat(),
        { timestamp: end, balance: last.balance },
      ];
    },
  };
}
