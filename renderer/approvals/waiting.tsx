import './approvals.css';
import { Inbox } from 'lucide-react';
import { pluralize } from '../../shared/plural.ts';
import { useApiQuery } from '../api/hooks.ts';
import { useNavigation } from '../navigation/navigation.ts';
import { Button } from '../ui/button.tsx';
import { Notice } from '../ui/notice.tsx';
import { IconBadge, Row } from '../ui/page.tsx';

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

/** For Home, where the user lands after a notification or an unlock. */
export function WaitingRequests() {
  const waiting = useApiQuery('bridge.waiting', {});
  const { navigate } = useNavigation();
  if (waiting === 0) return null;
  return (
    <div className="card">
      <Row
        icon={<IconBadge icon={Inbox} tone="accent" />}
        title={`${pluralize(waiting, 'request')} ${waiting === 1 ? 'waits' : 'wait'} for your answer`}
        detail="From a dapp or a script"
      >
        <Button variant="primary" onPress={() => navigate('Approvals')}>
          Go to Approvals
        </Button>
      </Row>
    </div>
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
