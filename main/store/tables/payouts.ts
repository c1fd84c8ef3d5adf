import { type Asset, type Balance, tally } from '../../../shared/assets.ts';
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
import { memoize } from '../../async/memoize.ts';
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

/** A quotation mark in a message is escaped, so only a warning's own code matches. */
const warnsOf = (...codes: WarningCode[]) =>
  codes.map((code) => `instr(warnings, '"code":"${code}"')`).join(' OR ');
const PAID_BEFORE = warnsOf('paid-before');
const PENDING_ELSEWHERE = warnsOf('both-may-land', 'may-have-landed', 'proposed-before');
const HARMLESS: WarningCode = 'first-time-recipient';
const IN_DOUBT = `problem NOTNULL OR EXISTS (
  SELECT 1 FROM json_each(warnings) WHERE value ->> 'code' != '${HARMLESS}' AND value ->> 'severity' != 'info')`;

/** What has become of a payout's rows. */
interface Standing {
  id: string;
  statuses: Map<number, RowStatus>;
  undelivered: Map<number, Undelivered>;
  stateOf(row: number): RowState;
}

function isOpen(state: RowState): boolean {
  return state === 'unsigned' || state === 'failed';
}

export function payouts(db: Database) {
  const get = (id: string) => db.get<PayoutRecord>(`${CURRENT} AND payouts.id = :id`, { id });

  function standingOf(id: string): Standing {
    const statuses = rowStatuses(db, id);
    const undelivered = undeliveredRows(db, id, statuses);
    return { id, statuses, undelivered, stateOf: (row) => statuses.get(row)?.state ?? 'unsigned' };
  }

  /** Picks rows without reading them whole. */
  const numbersOf = (id: string, condition = 'TRUE') =>
    db.column<number>(`SELECT row FROM payout_rows WHERE payoutId = :id AND (${condition}) ORDER BY row`, {
      id,
    });

  function rowsOf({ id, statuses, undelivered }: Standing, numbers: number[]): RowWithStatus[] {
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

  /** Those with a setback or undelivered tokens, and unsigned ones that are in doubt. */
  function flaggedIn({ id, stateOf, undelivered }: Standing): number[] {
    const doubted = new Set(numbersOf(id, IN_DOUBT));
    return numbersOf(id).filter((row) => {
      const state = stateOf(row);
      return state === 'unsigned'
        ? doubted.has(row)
        : state === 'stalled' || state === 'failed' || undelivered.has(row);
    });
  }

  function summarise(payout: PayoutRecord, standing = standingOf(payout.id)): PayoutSummary {
    const { id, chainRid, accountId, name, createdAt, size, totals } = payout;
    const counts = {
      unsigned: size - standing.statuses.size,
      proposed: 0,
      queued: 0,
      sending: 0,
      paid: 0,
      stalled: 0,
      failed: 0,
    };
    for (const { state } of standing.statuses.values()) counts[state]++;
    const undelivered = { unclaimed: 0, recalled: 0 };
    for (const kind of standing.undelivered.values()) undelivered[kind]++;
    return { id, from: { chainRid, accountId }, name, createdAt, totals, counts, undelivered };
  }

  /** Reading each payment whole would hold the store up for a second, where there are many. */
  function totalsOf({ id, size, totals }: PayoutRecord, numbers: number[]): Balance[] {
    if (numbers.length === size) return totals;
    const amounts = db.all<{ assetId: string; units: string }>(
      `SELECT payment ->> '$.asset.id' AS assetId, payment ->> '$.amount."$bigint"' AS units
       FROM payout_rows WHERE payoutId = :id AND row IN (SELECT value FROM json_each(:numbers)) ORDER BY row`,
      { id, numbers },
    );
    return tally(
      amounts.flatMap(({ assetId, units }) => {
        const total = totals.find(({ asset }) => asset.id === assetId);
        return total ? { asset: total.asset, amount: BigInt(units) } : [];
      }),
    );
  }

  const openIn = ({ id, stateOf }: Standing, condition?: string) =>
    numbersOf(id, condition).filter((row) => isOpen(stateOf(row)));

  return {
    get,

    summary(id: string) {
      const payout = get(id);
      return payout && summarise(payout);
    },

    list: () => db.all<PayoutRecord>(`${CURRENT} ORDER BY createdAt DESC`).map((payout) => summarise(payout)),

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
    open(id: string) {
      const standing = standingOf(id);
      // Rows that share one asset are much less to hand to main.
      const shared = memoize(
        (asset: Asset) => asset,
        ({ id }) => id,
      );
      const rows = rowsOf(standing, openIn(standing));
      for (const { payment } of rows) if (payment) payment.asset = shared(payment.asset);
      return rows;
    },

    rows(id: string, flagged: boolean, offset: number, limit: number) {
      const standing = standingOf(id);
      const numbers = flagged ? flaggedIn(standing) : numbersOf(id);
      return { rows: rowsOf(standing, numbers.slice(offset, offset + limit)), total: numbers.length };
    },

    view(id: string): Omit<PayoutView, 'delay'> | null {
      const payout = get(id);
      if (!payout) return null;
      const standing = standingOf(id);
      const summary = summarise(payout, standing);
      const open = summary.counts.unsigned + summary.counts.failed;
      const openWith = (condition: string) => (open > 0 ? openIn(standing, condition) : []);
      const payable = openWith('problem ISNULL AND payment NOTNULL');
      const statuses = [...new Set(standing.statuses.values())];
      const setbacks = statuses.flatMap((status) => ('cause' in status ? status : []));
      return {
        ...summary,
        ignored: payout.ignored,
        reading: payout.reading,
        problems: open - payable.length,
        payable: { rows: payable.length, totals: totalsOf(payout, payable) },
        repeats: { paid: openWith(PAID_BEFORE).length, pending: openWith(PENDING_ELSEWHERE).length },
        proposed: statuses.find((status) => status.state === 'proposed') ?? null,
        setback: setbacks.find(({ state }) => state === 'stalled') ?? setbacks[0] ?? null,
      };
    },
  };
}
