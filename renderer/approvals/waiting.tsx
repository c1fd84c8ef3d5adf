import './approvals.css';
import { useAnswer } from '../api/hooks.ts';
import { Notice } from '../ui/notice.tsx';
import { count } from '../ui/plural.ts';

export function WaitingBadge() {
  const waiting = useAnswer('bridge.waiting', {});
  if (waiting === 0) return null;
  return (
    <span role="img" aria-label={`${waiting} waiting`} className="waiting-badge">
      {waiting}
    </span>
  );
}

/** For the lock screen, which may say that something waits but not what. */
export function WaitingNotice() {
  const waiting = useAnswer('bridge.waiting', {});
  if (waiting === 0) return null;
  return (
    <Notice tone="info" role="status">
      Unlock to answer {count(waiting, 'request')}.
    </Notice>
  );
}
