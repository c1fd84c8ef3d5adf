import type { DescriptorUse, DescriptorView } from '../../shared/contract/access.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { ActivityRow } from '../activity/activity-row.tsx';
import { useActivity } from '../activity/use-activity.ts';
import { refOf } from '../api/wallet.ts';
import { Button } from '../ui/button.tsx';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { ChainBanner } from '../ui/network.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { TimeAgo } from '../ui/time-ago.tsx';

export function UseSummary({ use: { payments, changes, others, lastAt } }: { use: DescriptorUse }) {
  if (lastAt === null) return <p className="small">No use seen</p>;
  const counts = [
    payments > 0 && pluralize(payments, 'payment'),
    changes > 0 && `${pluralize(changes, 'change')} of access`,
    others > 0 && pluralize(others, payments + changes > 0 ? 'other transaction' : 'transaction'),
  ];
  return (
    <p className="small">
      Last used <TimeAgo since={lastAt} /> · {counts.filter(Boolean).join(', ')}
    </p>
  );
}

export function KeyActivityDialog({
  account,
  descriptor,
}: {
  account: AccountView;
  descriptor: DescriptorView;
}) {
  const { items = [], failure, readMore } = useActivity({ account: refOf(account), signedBy: descriptor.id });
  return (
    <Dialog wide title="What this key has done" banner={<ChainBanner chain={account.chain} />}>
      <p className="muted">{visible(descriptor.sentence)}.</p>
      <ul className="card">
        {items.map((item) => (
          <li key={item.key}>
            <ActivityRow item={item} />
          </li>
        ))}
      </ul>
      <FailureNotice failure={failure} />
      <DoneActions>{readMore && <Button onPress={() => readMore()}>Show older</Button>}</DoneActions>
    </Dialog>
  );
}
