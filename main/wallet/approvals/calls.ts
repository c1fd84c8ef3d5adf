import type { Approvals } from '../../signing/approvals.ts';
import type { Offers } from '../../signing/offers.ts';
import type { Store } from '../../store/store.ts';
import type { Calls } from '../calls.ts';

const PAGE_SIZE = 50;

interface Dependencies {
  approvals: Approvals;
  offers: Offers;
  store: Store;
}

export function approvalCalls({ approvals, offers, store }: Dependencies): Calls<'approvals'> {
  return {
    'approvals.inbox': () => approvals.inbox(),
    'approvals.show': ({ requestId }) => approvals.show(requestId),
    'approvals.payments': ({ requestId, offset }) => approvals.payments(requestId, offset),
    'approvals.approve': ({ requestId, digest }) => approvals.approve(requestId, digest),
    'approvals.reject': ({ requestId }) => approvals.reject(requestId).then(() => offers.decline(requestId)),

    async 'approvals.log'({ after }) {
      const items = await store.signatures.page(after, PAGE_SIZE);
      const last = items[PAGE_SIZE - 1];
      return { items, next: last ? { signedAt: last.signedAt, id: last.id } : null };
    },
  };
}
