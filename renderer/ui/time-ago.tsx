import { useEffect, useState } from 'react';
import { durationInWords } from '../../shared/time.ts';
import { DAY, HOUR, MINUTE } from './durations.ts';

/** How long ago, kept current. */
export function TimeAgo({ since }: { since: number }) {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), MINUTE / 4);
    return () => clearInterval(timer);
  }, []);
  const elapsed = now - since;
  const unit = [DAY, HOUR, MINUTE].find((each) => elapsed >= each);
  return unit ? `${durationInWords(elapsed - (elapsed % unit))} ago` : 'just now';
}
