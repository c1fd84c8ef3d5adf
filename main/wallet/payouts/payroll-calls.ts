import { randomUUID } from 'node:crypto';
import type { Handlers } from '../../../shared/contract/index.ts';
import { openQuestions } from '../../../shared/contract/payouts.ts';
import type { payrolls } from '../../../shared/contract/payrolls.ts';
import { readNames } from '../accounts/names.ts';
import { changesBetween } from './changes.ts';
import type { PayoutDependencies } from './dependencies.ts';
import type { PayoutLoader } from './loading.ts';
import { findPayroll } from './payrolls.ts';
import { PayoutRefusedError } from './split.ts';

const MAX_CHANGES_SHOWN = 200;

export function payrollCalls(
  { store, announce, payouts, payrollReminders }: PayoutDependencies,
  loader: PayoutLoader,
): Pick<Handlers, Exclude<keyof typeof payrolls, 'payouts.payrolls'>> {
  function changed(): void {
    announce('payouts');
    payrollReminders.wake('all');
  }

  return {
    async 'payouts.savePayroll'({ payoutId, ...terms }) {
      if ((await store.payouts.summary(payoutId))?.counts.unsigned !== 0)
        throw new PayoutRefusedError(
          'Only a payout that has been signed or proposed can be saved as a payroll.',
        );
      if (!(await store.payrolls.add({ ...terms, id: randomUUID() }, payoutId)))
        throw new PayoutRefusedError('This payout is in a payroll already.');
      changed();
    },

    async 'payouts.editPayroll'(terms) {
      await findPayroll(store, terms.id);
      await store.payrolls.edit(terms).then(changed);
    },

    'payouts.removePayroll': ({ id }) => store.payrolls.remove(id).then(changed),
    'payouts.skipPayroll': ({ id, day }) => store.payrolls.skip(id, day).then(changed),
    'payouts.repeat': ({ payrollId }) => payouts.working(() => loader.repeat(payrollId)),

    async 'payouts.run'({ id }) {
      const [payroll, payout] = await Promise.all([store.payrolls.of(id), store.payouts.view(id)]);
      if (!payroll || !payout) return null;
      const isComparable = payout.counts.unsigned > 0 && openQuestions(payout).length === 0;
      const rows = isComparable ? await store.payrolls.rowsOf(id) : [];
      if (!isComparable || rows.some(({ payment }) => !payment)) return { comparison: null };

      const [{ last }, nameOf] = await Promise.all([findPayroll(store, payroll.id), readNames(store)]);
      const changes = changesBetween(await store.payrolls.rowsOf(last.id), rows, (accountId) =>
        nameOf({ ...payout.from, accountId }),
      );
      return {
        comparison: { last, changes: changes.slice(0, MAX_CHANGES_SHOWN), total: changes.length },
      };
    },
  };
}
