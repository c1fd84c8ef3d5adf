import './approvals.css';
import { useApiQuery } from '../api/hooks.ts';
import { Notice } from '../ui/notice.tsx';
import { pluralize } from '../ui/plural.ts';

export function WaitingBadge() {
  const proposals = useApiQuery('proposals.list', { onlyOpen: true });
  const waiting =
    useApiQuery('bridge.waiting', {}) + proposals.filter(({ team, canSign }) => team && canSign).length;
  if (waiting === 0) return null;
  return (
    <span role="img" aria-label={`${waiting} waiting`} className="waiting-badge">
      {waiting}
    </span>
  );
}

/** For the lock screen, which may say that something waits but not what. */
export function WaitingNotice() {
  const waiting = useApiQuery('bridge.waiting', {});
  if (waiting === 0) return null;
  return (
    <Notice tone="info" role="status">
      Unlock to answer {pluralize(waiting, 'request')}.
    </Notice>
  );
}
