import { formatAmount } from './amount.ts';
import { once } from './once.ts';

export const DAY_MS = 86_400_000;

const format = once(() => new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' }));

/** One form in every locale, since a review's stored sentences stand beside times that the window writes. */
export function formatTime(time: number): string {
  // A chain may name any time, also one that no calendar holds.
  return Number.isNaN(new Date(time).getTime()) ? 'a time beyond the calendar' : format().format(time);
}

const UNITS = { day: DAY_MS, hour: 3_600_000, minute: 60_000, second: 1000, millisecond: 1 };

/** In the largest unit that fits a whole number of times. */
export function durationInWords(milliseconds: number): string {
  const [unit, length] = Object.entries(UNITS).find(([, length]) => milliseconds % length === 0) ?? [
    'millisecond',
    1,
  ];
  return `${formatAmount(BigInt(Math.round(milliseconds / length)), 0)} ${unit}${milliseconds === length ? '' : 's'}`;
}
