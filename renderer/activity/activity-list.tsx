import { useVirtualizer } from '@tanstack/react-virtual';
import { History, SearchX } from 'lucide-react';
import { useEffect, useRef } from 'react';
import type { ActivityFilter, ActivityItem } from '../../shared/contract/activity.ts';
import { useNavigation } from '../shell/navigation.ts';
import { Button } from '../ui/button.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { Empty } from '../ui/page.tsx';
import { ActivityRow } from './activity-row.tsx';
import { useActivity } from './use-activity.ts';

const ROW_HEIGHT = 61;

/** `onClear` is given while a search or a filter narrows the list. */
export function ActivityList({ filter, onClear }: { filter: ActivityFilter; onClear: (() => void) | null }) {
  const { items, failure, readMore } = useActivity(filter);
  const { place, go } = useNavigation();
  if (!items || failure) return <FailureNotice failure={failure} />;
  if (items.length > 0) return <Rows key={JSON.stringify(filter)} items={items} readMore={readMore} />;
  return (
    <div className="card">
      {onClear ? (
        <Empty
          icon={SearchX}
          title="Nothing matches"
          action={<Button onPress={onClear}>Show everything</Button>}
        >
          A search finds the beginnings of names, notes, memos, symbols and ids.
        </Empty>
      ) : (
        <Empty
          icon={History}
          title="Nothing has happened yet"
          action={<Button onPress={() => go('Receive', { account: place.account })}>Receive tokens</Button>}
        >
          Transfers in and out appear here, with everything that you sign.
        </Empty>
      )}
    </div>
  );
}

function Rows({ items, readMore }: { items: ActivityItem[]; readMore: (() => unknown) | null }) {
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 10,
  });
  const rows = list.getVirtualItems();
  const nearEnd = rows.at(-1)?.index === items.length - 1;
  useEffect(() => {
    if (nearEnd) readMore?.();
  }, [nearEnd, readMore]);

  return (
    <div ref={scroller} className="card activity-list">
      <ul aria-label="Activity" style={{ height: list.getTotalSize(), paddingTop: rows[0]?.start }}>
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
