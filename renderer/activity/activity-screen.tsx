import { useVirtualizer } from '@tanstack/react-virtual';
import { History } from 'lucide-react';
import { useEffect, useRef } from 'react';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { ActivityItem } from '../../shared/contract/activity.ts';
import { useAnswer } from '../api/hooks.ts';
import { accountKey, refOf } from '../api/wallet.ts';
import { CheckReceiptButton } from '../proofs/check-receipt.tsx';
import { useChosenAccount, useNavigation } from '../shell/navigation.ts';
import { accountOption } from '../ui/account.tsx';
import { Button } from '../ui/button.tsx';
import { type Option, Select } from '../ui/choice.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { Empty, Page } from '../ui/page.tsx';
import { Working } from '../ui/progress.tsx';
import { ActivityRow } from './activity-row.tsx';
import { useActivity } from './use-activity.ts';

const ROW_HEIGHT = 61;
const ALL: Option<AccountView | undefined> = { id: 'all', value: undefined, text: 'All accounts' };

export function ActivityScreen() {
  const accounts = useAnswer('accounts.list', {});
  const [account, choose] = useChosenAccount(accounts);
  const chosen = account ? accountKey(account) : ALL.id;
  const { items, failure, readMore } = useActivity(account ? refOf(account) : null);
  const { go } = useNavigation();
  const options = [ALL, ...accounts.map(accountOption)];
  return (
    <Page
      title="Activity"
      layout="filled"
      actions={
        <>
          <CheckReceiptButton />
          {accounts.length > 1 && (
            <div className="activity-filter">
              <Select hideLabel label="Account" options={options} chosen={chosen} onChange={choose} />
            </div>
          )}
        </>
      }
    >
      <FailureNotice failure={failure} />
      {!items && !failure && <Working>Reading the history…</Working>}
      {items?.length === 0 && (
        <div className="card">
          <Empty
            icon={History}
            title="Nothing has happened yet"
            action={<Button onPress={() => go('Receive', { account })}>Receive tokens</Button>}
          >
            Transfers in and out appear here, with everything that you sign.
          </Empty>
        </div>
      )}
      {items && items.length > 0 && <ActivityList key={chosen} items={items} readMore={readMore} />}
    </Page>
  );
}

function ActivityList({ items, readMore }: { items: ActivityItem[]; readMore: (() => unknown) | null }) {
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
