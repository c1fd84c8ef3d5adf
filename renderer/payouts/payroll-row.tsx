import { CalendarSync, Pencil, SkipForward, Trash2 } from 'lucide-react';
import type { PayrollView } from '../../shared/contract/payrolls.ts';
import { formatDay, INTERVALS } from '../../shared/schedule.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { accountOf } from '../api/wallet.ts';
import { Button } from '../ui/button.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { MenuItem, MoreMenu } from '../ui/menu.tsx';
import { RowNetworkBadge } from '../ui/network.tsx';
import { FailureNotice, Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { IconBadge, Row } from '../ui/page.tsx';
import { PayrollDialog } from './payroll-dialog.tsx';
import { Totals } from './totals.tsx';

/** `onRepeated` gets the id of the payout that is ready to be looked over. */
export function PayrollRow({
  payroll,
  onRepeated,
}: {
  payroll: PayrollView;
  onRepeated: (id: string) => void;
}) {
  const { id, last, interval, nextDay, isDue } = payroll;
  const name = visible(payroll.name);
  const account = accountOf(useApiQuery('accounts.list', {}), last.from);
  const { open } = useOverlays();
  const repeat = useAction(async () => onRepeated(await call('payouts.repeat', { payrollId: id })));
  const skip = useAction(() => call('payouts.skipPayroll', { id, day: nextDay }));
  const removal = (
    <FormDialog
      destructive
      title={`Remove ${name}?`}
      action="Remove"
      onSubmit={() => call('payouts.removePayroll', { id })}
    >
      <p>Its reminders end. The payouts that were made of it stay.</p>
    </FormDialog>
  );
  return (
    <>
      <Row
        icon={<IconBadge icon={CalendarSync} tone={isDue ? 'caution' : undefined} />}
        title={
          <>
            <bdi>{name}</bdi>
            {isDue && <Tag tone="caution">Due</Tag>}
            {account && <RowNetworkBadge kind={account.chain.network.kind} />}
          </>
        }
        detail={
          <>
            {INTERVALS[interval].text}, {isDue ? 'due' : 'next'} on {formatDay(nextDay)} ·{' '}
            <Totals totals={last.totals} />
            {account && visible(` from ${account.name} on ${account.chain.name}`)}
          </>
        }
      >
        <Button aria-label={`Repeat ${name}`} isPending={repeat.pending} onPress={() => repeat.run()}>
          Repeat
        </Button>
        <MoreMenu about={name}>
          <MenuItem icon={SkipForward} label={`Skip ${formatDay(nextDay)}`} onAction={() => skip.run()} />
          <MenuItem
            icon={Pencil}
            label="Edit"
            onAction={() => open(<PayrollDialog payout={last} payroll={payroll} />)}
          />
          <MenuItem destructive icon={Trash2} label="Remove" onAction={() => open(removal)} />
        </MoreMenu>
      </Row>
      <FailureNotice failure={repeat.failure ?? skip.failure} />
    </>
  );
}
