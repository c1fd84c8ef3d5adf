import { useState } from 'react';
import type { PayoutSummary } from '../../shared/contract/payouts.ts';
import { Interval, type PayrollView } from '../../shared/contract/payrolls.ts';
import { dayAfter, dayOf, INTERVALS } from '../../shared/schedule.ts';
import { call } from '../api/call.ts';
import { optionsOf, Select } from '../ui/choice.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';

const INTERVAL_OPTIONS = optionsOf(
  ...Interval.options.map((each): [Interval, string] => [each, INTERVALS[each].text]),
);

/** Saves a payout as a payroll, or edits the payroll that is given. */
export function PayrollDialog({ payout, payroll }: { payout: PayoutSummary; payroll?: PayrollView }) {
  const [interval, setInterval] = useState(payroll?.interval ?? 'month');
  const [typedDay, setDay] = useState(payroll?.nextDay);
  const paidOn = dayOf(payout.createdAt);
  const day = typedDay ?? dayAfter({ interval, firstDay: paidOn }, paidOn);
  function save(name: string) {
    if (!payroll) return call('payouts.savePayroll', { payoutId: payout.id, name, interval, firstDay: day });
    // A schedule that began on a 31st shows the 28th for February, and keeps its 31st.
    const isSame = day === payroll.nextDay && interval === payroll.interval;
    const firstDay = isSame ? payroll.firstDay : day;
    return call('payouts.editPayroll', { id: payroll.id, name, interval, firstDay });
  }
  return (
    <FormDialog
      title={payroll ? 'Edit the payroll' : 'Save as a payroll'}
      action="Save"
      onSubmit={(field) => save(field('name'))}
    >
      <p className="muted">
        Latchkey reminds you when it is due, and has the rows ready. Nothing is paid until you approve.
      </p>
      <Field name="name" label="Name" placeholder="Salaries" defaultValue={payroll?.name ?? ''} autoFocus />
      <div className="columns">
        <Select label="How often" options={INTERVAL_OPTIONS} chosen={interval} onChange={setInterval} />
        <Field type="date" label="Next due on" value={day} onChange={setDay} />
      </div>
    </FormDialog>
  );
}
