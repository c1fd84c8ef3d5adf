import { type Balance, tally } from '../../../shared/assets.ts';
import type {
  PayoutRow,
  PayoutSummary,
  PayoutView,
  RowState,
  RowStatus,
  SheetReading,
  Undelivered,
} from '../../../shared/contract/payouts.ts';
import type { WarningCode } from '../../../shared/warning-codes.ts';
import type { Database } from '../database.ts';
import { rowStatuses } from './batch-status.ts';
import type { LedgerRef } from './ledgers.ts';
import { undeliveredRows } from './undelivered.ts';

export interface PayoutRecord extends LedgerRef {
  id: string;
  name: string;
  createdAt: number;
  size: number;
  totals: Balance[];
  ignored: string[];
  reading: SheetReading | null;
}

export type RowWithStatus = PayoutRow & { status: RowStatus; undelivered: Undelivered | null };
export type RowCheck = Pick<PayoutRow, 'row' | 'problem' | 'warnings'>;

const UNSIGNED: RowStatus = { state: 'unsigned' };
const NEVER_SIGNED = 'NOT EXISTS (SELECT 1 FROM batches WHERE payoutId = payouts.id)';
/** Of the chains that are on, and not from before a wipe. */
const CURRENT = `SELECT payouts.* FROM payouts JOIN chains ON rid = chainRid AND chains.genesis = payouts.genesis
  JOIN networks ON networks.id = networkId WHERE enabled`;

function isOpen(state: RowState): boolean {
  return state === 'unsigned' || state === 'failed';
}

export function payouts(db: Database) {
  const get = (id: string) => db.get<PayoutRecord>(`${CURRENT} AND payouts.id = :id`, { id });

  function rowsOf(id: string, numbers: number[]): RowWithStatus[] {
    const statuses = rowStatuses(db, id);
    const undelivered = undeliveredRows(db, id, statuses);
    return db
      .all<PayoutRow>(
        `SELECT row, label, note, payment, problem, warnings FROM payout_rows
         WHERE payoutId = :id AND row IN (SELECT value FROM json_each(:numbers)) ORDER BY row`,
        { id, numbers },
      )
      .map((row) => ({
        ...row,
        status: statuses.get(row.row) ?? UNSIGNED,
        undelivered: undelivered.get(row.row) ?? null,
      }));
  }

  /** Picks rows without reading them whole. `doubt` is a problem, a warning other than a new recipient, or undelivered tokens. */
  function numbersOf(id: string, wanted: (state: RowState, doubt: boolean) => boolean): number[] {
    const statuses = rowStatuses(db, id);
    const undelivered = undeliveredRows(db, id, statuses);
    return db
      .all<{ row: number; doubt: number }>(
        `SELECT row, problem IS NOT NULL OR EXISTS (SELECT 1 FROM json_each(warnings) WHERE value ->> 'code' != :harmless AND value ->> 'severity' != 'info') AS doubt
         FROM payout_rows WHERE payoutId = :id ORDER BY row`,
        { id, harmless: 'first-time-recipient' satisfies WarningCode },
      )
      .filter(({ row, doubt }) => {
        const state = statuses.get(row)?.state ?? 'unsigned';
        return wanted(state, state === 'paid' ? undelivered.has(row) : doubt === 1);
      })
      .map(({ row }) => row);
  }

  function summarise({
    id,
    chainRid,
    accountId,
    name,
    createdAt,
    size,
    totals,
  }: PayoutRecord): PayoutSummary {
    const statuses = rowStatuses(db, id);
    const counts = {
      unsigned: size - statuses.size,
      proposed: 0,
      queued: 0,
      sending: 0,
      paid: 0,
      stalled: 0,
      failed: 0,
    };
    for (const { state } of statuses.values()) counts[state]++;
    const undelivered = { unclaimed: 0, recalled: 0 };
    for (const kind of undeliveredRows(db, id, statuses).values()) undelivered[kind]++;
    return { id, from: { chainRid, accountId }, name, createdAt, totals, counts, undelivered };
  }

  /** Reading each payment whole would hold the store up for a second, where there are many. */
  function payableIn({ id, totals }: PayoutRecord): Balance[] {
    const statuses = rowStatuses(db, id);
    return db
      .all<{ row: number; assetId: string; units: string }>(
        `SELECT row, payment ->> '$.asset.id' AS assetId, payment ->> '$.amount."$bigint"' AS units
         FROM payout_rows WHERE payoutId = :id AND problem IS NULL`,
        { id },
      )
      .flatMap(({ row, assetId, units }) => {
        const total = totals.find(({ asset }) => asset.id === assetId);
        const isPayable = total && isOpen(statuses.get(row)?.state ?? 'unsigned');
        return isPayable ? { asset: total.asset, amount: BigInt(units) } : [];
      });
  }

  const open = (id: string) => rowsOf(id, numbersOf(id, isOpen));

  return {
    get,

    summary(id: string) {
      const payout = get(id);
      return payout && summarise(payout);
    },

    list: () => db.all<PayoutRecord>(`${CURRENT} ORDER BY createdAt DESC`).map(summarise),

    /** It replaces any payout of which nothing was signed. */
    add(payout: Omit<PayoutRecord, 'size' | 'totals'>, rows: PayoutRow[]) {
      db.run(`DELETE FROM payouts WHERE ${NEVER_SIGNED}`);
      const totals = tally(rows.flatMap(({ payment }) => payment ?? []));
      db.run(
        'INSERT INTO payouts VALUES (:id, :chainRid, :genesis, :accountId, :name, :createdAt, :size, :totals, :ignored, :reading)',
        { ...payout, size: rows.length, totals },
      );
      for (const row of rows) {
        db.run('INSERT INTO payout_rows VALUES (:id, :row, :label, :note, :payment, :problem, :warnings)', {
          ...row,
          id: payout.id,
        });
      }
    },

    /** Tells whether it was removed: what was signed is kept for good. */
    discard: (id: string) => db.run(`DELETE FROM payouts WHERE id = :id AND ${NEVER_SIGNED}`, { id }) > 0,

    note(id: string, findings: RowCheck[]) {
      for (const each of findings) {
        db.run(
          'UPDATE payout_rows SET problem = :problem, warnings = :warnings WHERE payoutId = :id AND row = :row',
          { ...each, id },
        );
      }
    },

    /** The rows that may be signed, and those that only a problem keeps from it. */
    open,

    rows(id: string, flagged: boolean, offset: number, limit: number) {
      const numbers = numbersOf(
        id,
        (state, doubt) =>
          !flagged ||
          state === 'stalled' ||
          state === 'failed' ||
          ((state === 'unsigned' || state === 'paid') && doubt),
      );
      return { rows: rowsOf(id, numbers.slice(offset, offset + limit)), total: numbers.length };
    },

    view(id: string): Omit<PayoutView, 'delay'> | null {
      const payout = get(id);
      if (!payout) return null;
      const summary = summarise(payout);
      const { unsigned, failed } = summary.counts;
      const payable = unsigned + failed > 0 ? payableIn(payout) : [];
      const statuses = [...rowStatuses(db, id).values()];
      const setbacks = statuses.flatMap((status) => ('cause' in status ? status : []));
      return {
        ...summary,
        ignored: payout.ignored,
        reading: payout.reading,
        problems: unsigned + failed - payable.length,
        payable: { rows: payable.length, totals: tally(payable) },
        proposed: statuses.find((status) => status.state === 'proposed') ?? null,
        setback: setbacks.find(({ state }) => state === 'stalled') ?? setbacks[0] ?? null,
      };
    },
  };
}
