import { addDays, dayAfter, dayOf, INTERVALS } from '../../../shared/schedule.ts';
import { Poller } from '../../async/poller.ts';
import type { Store } from '../../store/store.ts';
import type { PayrollRecord } from '../../store/tables/payrolls.ts';
import type { Announce } from '../calls.ts';
import type { Host } from '../host.ts';
import { PayoutRefusedError } from './split.ts';

const LOOK_EVERY_MS = 15 * 60_000;

export async function findPayroll(store: Store, id: string): Promise<PayrollRecord> {
  const payroll = (await store.payrolls.list()).find((each) => each.id === id);
  if (payroll) return payroll;
  throw new PayoutRefusedError('That payroll is gone, or its network is off.');
}

/** The latest day that has come and is still open, or else the next. */
export function openDay(payroll: PayrollRecord, now: number): string {
  let day = payroll.nextDay;
  while (dayAfter(payroll, day) <= dayOf(now)) day = dayAfter(payroll, day);
  return day;
}

/** The day that a run made now pays. None if that is more than half an interval away: such a run is an extra one. */
export function settledDay(payroll: PayrollRecord, now: number): string {
  const reach = addDays(dayOf(now), Math.floor(INTERVALS[payroll.interval].days / 2));
  return payroll.nextDay <= reach ? openDay(payroll, now) : '';
}

/** Says once for each day that a payroll is due. It never pays, and asks no chain. */
export function payrollReminders({
  host,
  store,
  announce,
}: {
  host: Host;
  store: Store;
  announce: Announce;
}) {
  return new Poller<'all'>({
    clock: host.clock,
    report: host.report,
    keys: async () => ['all'],
    async step() {
      if ((await store.payrolls.count()) === 0) return null;
      const now = host.clock.now();
      for (const payroll of await store.payrolls.list()) {
        const day = openDay(payroll, now);
        if (day > dayOf(now) || day === payroll.remindedDay) continue;
        await store.payrolls.noteReminder(payroll.id, day);
        announce('payouts');
        // It names nothing, since the wallet may be locked.
        host.desktop.notify(
          'A payroll is due',
          'Open Latchkey to review it. Nothing is paid until you approve.',
        );
      }
      return LOOK_EVERY_MS;
    },
  });
}

export async function listPayrolls({ host, store }: { host: Host; store: Store }) {
  const now = host.clock.now();
  return (await store.payrolls.list()).map((payroll) => {
    const { id, name, interval, firstDay, last } = payroll;
    const nextDay = openDay(payroll, now);
    return { id, name, interval, firstDay, last, nextDay, isDue: nextDay <= dayOf(now) };
  });
}
