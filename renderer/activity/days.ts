import type { Period } from '../../shared/contract/activity.ts';

/** Days of this computer's calendar, as a date field gives them. An empty one leaves its end open. */
export interface DateRange {
  first: string;
  last: string;
}

/** A date field that is partly filled in calls itself empty. This stands for its value. */
export const HALF_TYPED = 'half-typed';

/** A year that is still being typed, or that was typed as "31", comes as 0031. */
export const isUnfinished = (day: string) => day !== '' && !/^(?:19|[2-9]\d)\d\d-/.test(day);

/** A day ends just before the next begins: where clocks go back at midnight, its last hour comes twice. */
export function periodOf({ first, last }: DateRange): Period {
  const next = startOf(last, 1);
  return { from: startOf(first, 0), until: next === null ? null : next - 1 };
}

function startOf(day: string, daysLater: number): number | null {
  if (day === '' || isUnfinished(day)) return null;
  const [year = 0, month = 1, date = 1] = day.split('-').map(Number);
  return new Date(year, month - 1, date + daysLater).getTime();
}
