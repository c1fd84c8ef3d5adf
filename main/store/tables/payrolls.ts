import type { PayoutRow, PayoutSummary } from '../../../shared/contract/payouts.ts';
import { dayAfter, type Schedule } from '../../../shared/schedule.ts';
import type { Database } from '../database.ts';
import { payouts } from './payouts.ts';

interface Terms extends Schedule {
  id: string;
  name: string;
}

/** A day that is empty comes before all others. */
interface Stored extends Terms {
  skippedDay: string;
  remindedDay: string;
}

export interface PayrollRecord extends Stored {
  last: PayoutSummary;
  nextDay: string;
}

export interface RunRecord {
  payoutId: string;
  payrollId: string;
  /** The day of the schedule that it pays. Empty for a run between two of them. */
  settledDay: string;
}

export type RunTerms = Pick<Stored & RunRecord, 'interval' | 'settledDay'>;

/**
 * When a payroll is due is not stored. It follows from the runs, so one whose proposal expires, or that is never
 * signed, leaves the payroll due.
 */
export function payrolls(db: Database) {
  /** The newest run that has paid something or still can, or else the newest that was signed. */
  function withRuns(payroll: Stored): PayrollRecord | undefined {
    const runs = db.all<RunRecord>(
      `SELECT payoutId, settledDay FROM payroll_runs JOIN payouts ON payouts.id = payoutId
       WHERE payrollId = :id ORDER BY createdAt DESC`,
      payroll,
    );
    let [last, signed]: (PayoutSummary | undefined)[] = [];
    let settled = '';
    for (const { payoutId, settledDay } of runs) {
      const summary = payouts(db).summary(payoutId);
      if (!summary || summary.counts.unsigned > 0) continue;
      signed ??= summary;
      if (Object.entries(summary.counts).every(([state, rows]) => state === 'failed' || rows === 0)) continue;
      last ??= summary;
      settled = settledDay;
      if (settled) break;
    }
    const nextDay = dayAfter(payroll, settled > payroll.skippedDay ? settled : payroll.skippedDay);
    return signed && { ...payroll, last: last ?? signed, nextDay };
  }

  const addRun = (run: RunRecord) =>
    void db.run('INSERT INTO payroll_runs VALUES (:payoutId, :payrollId, :settledDay)', run);

  const of = (payoutId: string) =>
    db.get<Stored & RunTerms>(
      'SELECT payrolls.*, settledDay FROM payrolls JOIN payroll_runs ON payrollId = id WHERE payoutId = :payoutId',
      { payoutId },
    );

  return {
    /** Without those whose chain is off or has been wiped. */
    list: () =>
      db
        .all<Stored>('SELECT * FROM payrolls ORDER BY name')
        .flatMap((payroll) => withRuns(payroll) ?? [])
        .sort((a, b) => a.nextDay.localeCompare(b.nextDay)),

    count: () => db.all('SELECT 1 FROM payrolls').length,

    of,
    addRun,

    /** Tells whether it did: not if the payout is in a payroll already. */
    add(terms: Terms, payoutId: string): boolean {
      if (of(payoutId)) return false;
      db.run("INSERT INTO payrolls VALUES (:id, :name, :interval, :firstDay, '', '')", terms);
      addRun({ payoutId, payrollId: terms.id, settledDay: '' });
      return true;
    },

    /** Another first day begins the schedule anew, whatever was paid or skipped under the old one. */
    edit(terms: Terms) {
      const isNew = 'SELECT id FROM payrolls WHERE id = :id AND firstDay != :firstDay';
      db.run(`UPDATE payroll_runs SET settledDay = '' WHERE payrollId IN (${isNew})`, terms);
      db.run(`UPDATE payrolls SET skippedDay = '' WHERE id IN (${isNew})`, terms);
      db.run(
        'UPDATE payrolls SET name = :name, interval = :interval, firstDay = :firstDay WHERE id = :id',
        terms,
      );
    },

    skip(id: string, day: string) {
      db.run('UPDATE payrolls SET skippedDay = max(skippedDay, :day) WHERE id = :id', { id, day });
    },

    noteReminder(id: string, day: string) {
      db.run('UPDATE payrolls SET remindedDay = :day WHERE id = :id', { id, day });
    },

    remove(id: string) {
      db.run('DELETE FROM payrolls WHERE id = :id', { id });
    },

    rowsOf: (payoutId: string) =>
      db.all<Pick<PayoutRow, 'row' | 'label' | 'payment'>>(
        'SELECT row, label, payment FROM payout_rows WHERE payoutId = :payoutId ORDER BY row',
        { payoutId },
      ),
  };
}
