import { PAYOUT_PAGE_SIZE } from '../../../shared/contract/payouts.ts';
import type { Failure } from '../../../shared/errors.ts';
import { saveAs } from '../../io/files.ts';
import { readNames } from '../accounts/names.ts';
import type { Calls } from '../calls.ts';
import { csvOf } from '../sheets/writing.ts';
import type { PayoutDependencies } from './dependencies.ts';
import { PayoutLoader } from './loading.ts';
import { payrollCalls } from './payroll-calls.ts';
import { payoutOrder } from './request.ts';
import { saveResult } from './result.ts';
import { PayoutRefusedError } from './split.ts';

const TEMPLATE = {
  recipient: 'An account id, or the name of a contact',
  amount: '12.5',
  asset: null,
  memo: null,
  note: 'Only you see this',
  name: null,
};
const STOPPED: Failure = { name: 'Stopped', message: 'You stopped the payout before this was posted.' };

export function payoutCalls(deps: PayoutDependencies): Calls<'payouts', 'payouts.payrolls'> {
  const { store, host, payouts, announce } = deps;
  const loader = new PayoutLoader(deps);

  async function find(id: string) {
    const payout = await store.payouts.get(id);
    if (payout) return payout;
    throw new PayoutRefusedError('That payout is gone, or its network is off. Load the sheet again.');
  }

  return {
    ...payrollCalls(deps, loader),
    'payouts.load': (request) => payouts.working(() => loader.load(request)),
    'payouts.choose': ({ id, choice }) => payouts.working(() => loader.choose(id, choice)),
    'payouts.saveTemplate': () => saveAs(host, 'Payout.csv', csvOf(Object.keys(TEMPLATE), [[TEMPLATE]])),
    'payouts.work': () => payouts.work,
    'payouts.list': () => store.payouts.list(),

    async 'payouts.get'({ id }) {
      const view = await store.payouts.view(id);
      return view && { ...view, delay: view.counts.queued > 0 ? payouts.delays.get(id) : null };
    },

    async 'payouts.rows'({ id, flagged, offset }) {
      const [payout, nameOf, { rows, total }] = await Promise.all([
        store.payouts.get(id),
        readNames(store),
        store.payouts.rows(id, flagged, offset, PAYOUT_PAGE_SIZE),
      ]);
      const views = rows.map((row) => {
        const to = row.payment?.to;
        return {
          ...row,
          recipient: payout && to ? { id: to, name: nameOf({ ...payout, accountId: to }) } : null,
        };
      });
      return { rows: views, total };
    },

    'payouts.draft': ({ id }) =>
      payouts.working(async () => deps.transactions.requestOrder(await payoutOrder(deps, await find(id)))),

    async 'payouts.stop'({ id }) {
      await store.batches.withdraw(id, STOPPED);
      payouts.wake(id);
    },

    async 'payouts.discard'({ id }) {
      await find(id);
      if (!(await store.payouts.discard(id)))
        throw new PayoutRefusedError('This payout has been signed, so its record stays.');
      announce('payouts');
    },

    'payouts.saveResult': async ({ id }) => saveResult(deps, await find(id)),
  };
}
