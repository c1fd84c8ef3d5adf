import type { Interval } from './contract/payrolls.ts';
import { once } from './once.ts';

/** `days` is the least that it lasts. */
export const INTERVALS: Record<Interval, { text: string; days: number; months?: number }> = {
  week: { text: 'Every week', days: 7 },
  fortnight: { text: 'Every two weeks', days: 14 },
  month: { text: 'Every month', days: 28, months: 1 },
  quarter: { text: 'Every three months', days: 89, months: 3 },
};

export interface Schedule {
  interval: Interval;
  firstDay: string;
}

const dayFormat = once(() => new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeZone: 'UTC' }));

export function formatDay(day: string): string {
  return dayFormat().format(new Date(day));
}

export function dayOf(time: number): string {
  const local = new Date(time);
  return dayAt(local.getFullYear(), local.getMonth() + 1, local.getDate());
}

export function startOf(day: string): number {
  return new Date(`${day}T00:00`).getTime();
}

export function addDays(day: string, days: number): string {
  const [year = 0, month = 1, date = 1] = day.split('-').map(Number);
  return dayAt(year, month, date + days);
}

/** The schedule's first day after this one. The 31st falls on the last day of a shorter month. */
export function dayAfter({ interval, firstDay }: Schedule, day: string): string {
  const { days, months } = INTERVALS[interval];
  const [year = 0, month = 1, date = 1] = firstDay.split('-').map(Number);
  for (let count = 0; ; count++) {
    const next = months ? dayInMonth(year, month + count * months, date) : addDays(firstDay, count * days);
    if (next > day) return next;
  }
}

function dayInMonth(year: number, month: number, date: number): string {
  return dayAt(year, month, Math.min(date, new Date(Date.UTC(year, month, 0)).getUTCDate()));
}

function dayAt(year: number, month: number, date: number): string {
  return new Date(Date.UTC(year, month - 1, date)).toISOString().slice(0, 10);
}
