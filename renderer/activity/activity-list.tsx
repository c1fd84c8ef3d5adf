import { useVirtualizer } from '@tanstack/react-virtual';
import { History, SearchX } from 'lucide-react';
import { useEffect, useRef } from 'react';
import type { ActivityFilter, ActivityItem } from '../../shared/contract/activity.ts';
import { useNavigation } from '../navigation/navigation.ts';
import { Button } from '../ui/button.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { EmptyState } from '../ui/page.tsx';
import { ActivityRow } from './activity-row.tsx';
import { useActivity } from './use-activity.ts';

const ROW_HEIGHT = 61;
/** The next page is asked for when no more than these are left to scroll. */
const ROWS_AHEAD = 20;

/** `onClear` is given while a search or a filter narrows the list. */
export function ActivityList({ filter, onClear }: { filter: ActivityFilter; onClear: (() => void) | null }) {
  const { items, isBehind, failure, readMore } = useActivity(filter);
  const { route, navigate } = useNavigation();
  if (!items || failure) return <FailureNotice failure={failure} />;
  if (items.length > 0)
    return <Rows filter={JSON.stringify(filter)} items={items} isBehind={isBehind} readMore={readMore} />;
  return (
    <div className="card">
      {onClear ? (
        <EmptyState
          icon={SearchX}
          title="Nothing matches"
          action={<Button onPress={onClear}>Show everything</Button>}
        >
          A search finds exact amounts, and the beginnings of names, notes, memos, symbols and ids.
        </EmptyState>
      ) : (
        <EmptyState
          icon={History}
          title="No activity to show yet"
          action={
            <Button onPress={() => navigate('Receive', { account: route.account })}>Receive tokens</Button>
          }
        >
          Transfers in and out appear here, with everything that you sign.
        </EmptyState>
      )}
    </div>
  );
}

interface RowsProps {
  /** Another one brings the list back to its top. */
  filter: string;
  items: ActivityItem[];
  isBehind: boolean;
  readMore: (() => unknown) | null;
}

function Rows({ filter, items, isBehind, readMore }: RowsProps) {
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 4,
  });
  const rows = list.getVirtualItems();
  const nearEnd = (rows.at(-1)?.index ?? 0) >= items.length - ROWS_AHEAD;
  useEffect(() => {
    if (nearEnd) readMore?.();
  }, [nearEnd, readMore]);
  useEffect(() => void scroller.current?.scrollTo(0, 0), [filter]);

  return (
    <div ref={scroller} className="card activity-list">
      <ul
        aria-label="Activity"
        aria-busy={isBehind}
        style={{ height: list.getTotalSize(), paddingTop: rows[0]?.start }}
      >
        {rows.map(({ index }) => {
          const item = items[index];
          return (
            item && (
              <li key={item.key} aria-posinset={index + 1} aria-setsize={-1} style={{ height: ROW_HEIGHT }}>
                <ActivityRow item={item} />
              </li>
            )
          );
        })}
      </ul>
    </div>
  );
}
