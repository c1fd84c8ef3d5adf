import * as z from 'zod';
import type { Asset } from '../assets.ts';
import type { Party } from '../review.ts';
import type { Schedule } from '../schedule.ts';
import { Name, takes } from './call.ts';
import type { PayoutSummary } from './payouts.ts';

/** A day of this computer's calendar, as `2026-01-31`. Days compare as texts do. */
const Day = z.iso.date('Enter a whole date.').regex(/^2/, 'Enter a year from 2000 on.');
export const Interval = z.enum(['week', 'fortnight', 'month', 'quarter']);
export type Interval = z.output<typeof Interval>;

/** A saved payout that is paid again and again. Each time is a payout of its own, a *run*. */
export interface PayrollView extends Schedule {
  id: string;
  name: string;
  /** The run whose rows the next one starts from. */
  last: PayoutSummary;
  nextDay: string;
  isDue: boolean;
}

/** What one recipient gets of one asset, where that differs between two runs. An amount is 0 in a run without them. */
export interface PayrollChange {
  recipient: Party;
  asset: Asset;
  before: bigint;
  after: bigint;
  /** The account that a row of the same name paid last time. */
  formerId: string | null;
  isMemoChanged: boolean;
}

export interface PayrollRun {
  /** Null once this run is signed, or while its sheet has problems. */
  comparison: {
    last: PayoutSummary;
    /** The first of them, with changed accounts ahead. */
    changes: PayrollChange[];
    total: number;
  } | null;
}

const id = z.uuid();
const terms = { name: Name, interval: Interval, firstDay: Day };

export const payrolls = {
  /** By the day that they are next due. */
  'payouts.payrolls': takes({}).gives<PayrollView[]>(),
  /** Makes a signed payout the first run of a payroll. */
  'payouts.savePayroll': takes({ payoutId: id, ...terms }).gives(),
  'payouts.editPayroll': takes({ id, ...terms }).gives(),
  /** Its runs stay, as ordinary payouts. */
  'payouts.removePayroll': takes({ id }).gives(),
  /** Passes over a day that is due, and over any later one that has come. */
  'payouts.skipPayroll': takes({ id, day: Day }).gives(),
  /** Checks the last run's rows again, and gives the id of a payout that replaces any other unsigned one. */
  'payouts.repeat': takes({ payrollId: id }).gives<string>(),
  /** Null for a payout that is in no payroll. */
  'payouts.run': takes({ id }).gives<PayrollRun | null>(),
};
