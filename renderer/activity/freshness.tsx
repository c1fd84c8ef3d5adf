import type { AccountView } from '../../shared/contract/accounts.ts';
import type { HistoryStatus } from '../../shared/contract/activity.ts';
import { visible } from '../../shared/text.ts';
import { Age } from '../ui/age.tsx';
import { Notice } from '../ui/notice.tsx';
import { figure } from '../ui/plural.ts';
import { Working } from '../ui/progress.tsx';

export type AccountHistory = HistoryStatus & { view: AccountView };

/** How old the stored history is, told by the account that is furthest behind. */
export function Freshness({ histories }: { histories: AccountHistory[] }) {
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
              Its history is as it was <Age since={cutOff.readAt} />.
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
        <Working>
          Reading the history…{stored > 0 && <span aria-hidden>{figure(stored)} so far</span>}
        </Working>
      ) : (
        <>
          Last read <Age since={oldest.readAt} />
        </>
      )}
    </div>
  );
}
