import { useEffect, useState } from 'react';
import { MINUTE, UNITS } from './durations.ts';

const relative = new Intl.RelativeTimeFormat('en');

/** How long ago, kept current. */
export function TimeAgo({ since }: { since: number }) {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), MINUTE / 4);
    return () => clearInterval(timer);
  }, []);
  const [unit, length] = UNITS.find(([, length]) => length >= MINUTE && now - since >= length) ?? [];
  return unit && length ? relative.format(-Math.floor((now - since) / length), unit) : 'just now';
}
