import type { AccountView } from '../../shared/contract/accounts.ts';
import type { HistoryStatus } from '../../shared/contract/activity.ts';
import { formatCount } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { Notice } from '../ui/notice.tsx';
import { LoadingMessage } from '../ui/progress.tsx';
import { TimeAgo } from '../ui/time-ago.tsx';

export type AccountHistory = HistoryStatus & { view: AccountView };

/** How old the stored history is, told by the account that is furthest behind. */
export function SyncStatus({ histories }: { histories: AccountHistory[] }) {
  const oldestFirst = histories.toSorted((a, b) => (a.readAt ?? 0) - (b.readAt ?? 0));
  const cutOff = oldestFirst.find(({ view }) => view.chain.trouble);
  if (cutOff) {
    return (
      <Notice tone="caution">
        <p>
          <bdi>{visible(cutOff.view.chain.name)}</bdi> cannot be read just now.{' '}
          {cutOff.readAt === null ? (
            'Its history is not complete.'
          ) : (
            <>
              Its history is as it was <TimeAgo since={cutOff.readAt} />.
            </>
          )}
        </p>
      </Notice>
    );
  }
  const [oldest] = oldestFirst;
  if (!oldest) return null;
  const stored = histories.reduce((sum, { reading }) => sum + (reading ?? 0), 0);
  return (
    <div className="small">
      {oldest.readAt === null || stored > 0 ? (
        <LoadingMessage>
          Reading the history…{stored > 0 && <span aria-hidden>{formatCount(stored)} so far</span>}
        </LoadingMessage>
      ) : (
        <>
          Last read <TimeAgo since={oldest.readAt} />
        </>
      )}
    </div>
  );
}
