import { useEffect, useState } from 'react';

const MINUTE = 60_000;
const UNITS = [
  ['day', 24 * 60 * MINUTE],
  ['hour', 60 * MINUTE],
  ['minute', MINUTE],
] as const;

const absolute = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
const relative = new Intl.RelativeTimeFormat('en');

/** A chain may name any time, also one that no calendar holds. */
export function formatTime(time: number): string {
  return Number.isNaN(new Date(time).getTime()) ? 'a time beyond the calendar' : absolute.format(time);
}

/** How long ago, kept current. */
export function Age({ since }: { since: number }) {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), MINUTE / 4);
    return () => clearInterval(timer);
  }, []);
  const [unit, length] = UNITS.find(([, length]) => now - since >= length) ?? [];
  return unit && length ? relative.format(-Math.floor((now - since) / length), unit) : 'just now';
}
